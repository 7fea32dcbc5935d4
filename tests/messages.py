"""Finds the messages that the source passes to the translation functions."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
MARKERS = {"tr", "deferred", "phrase"}


def source_files():
    return [file for top in ("engine", "demospin_gui", "sample_projects") for file in (ROOT / top).rglob("*.py")]


def calls(file):
    """Yield the name and the node of every call in a file."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call):
            yield getattr(node.func, "id", None) or getattr(node.func, "attr", ""), node


def messages():
    """Return each English message with the first file that uses it."""
    found = {}
    for file in sorted(source_files()):
        for name, call in sorted(calls(file), key=lambda named: named[1].lineno):
            if name in MARKERS and call.args and isinstance(call.args[0], ast.Constant):
                found.setdefault(call.args[0].value, file.relative_to(ROOT).as_posix())
    return found
