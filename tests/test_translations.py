import ast
import string

import pytest

from engine.language import catalogue, phrase, speaking, system_language, tr
from engine.numbers import GROWTH, NumberFormat
from tests.messages import MARKERS, calls, messages, source_files

# Calls whose arguments reach the user as they are.
SHOWING = {
    *("InputError", "ModelError", "Refused", "Column", "Heading", "Series", "Sheet", "Table", "Chart", "Entry"),
    *("label", "button", "labelled", "named", "ask", "tell", "ask_name", "wait_for", "show_message", "add"),
    *("setText", "setToolTip", "setWindowTitle", "setAccessibleName", "addAction", "addMenu", "addTab", "showMessage"),
    *("QLabel", "QPushButton", "QRadioButton", "QCheckBox", "QLineEdit"),
}


def fields(message):
    return {name for _, name, _, _ in string.Formatter().parse(message) if name}


def test_every_message_is_translated_with_its_fields():
    translated = catalogue("pt")
    assert {message: file for message, file in messages().items() if message not in translated} == {}
    assert [message for message, text in translated.items() if fields(message) != fields(text)] == []


def test_no_translation_is_left_over():
    assert set(catalogue("pt")) - set(messages()) == set()


def words_in(node):
    """Yield the literal text of an argument, but not of the calls within it."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr | ast.BinOp | ast.IfExp | ast.Dict | ast.Tuple):
        for child in ast.iter_child_nodes(node):
            yield from words_in(child)


def test_no_words_are_shown_without_translation():
    found = []
    for file in source_files():
        for name, call in calls(file):
            if name in MARKERS and call.args and isinstance(call.args[0], ast.JoinedStr):
                found.append((file.name, call.lineno))
            for argument in (*call.args, *(own.value for own in call.keywords)) if name in SHOWING else ():
                for text in words_in(argument):
                    # Ids and options are single words in lower case.
                    words = text.replace("DEMOSPIN", "").split()
                    if any(word.istitle() and word.isascii() for word in words) or sum(map(str.isalpha, words)) > 1:
                        found.append((file.name, call.lineno, text))
    assert found == []


def test_numbers_and_stored_wording_follow_the_language():
    assert phrase("Wrote {file}", file=lambda: GROWTH.text(0.125)) == {
        "en": "Wrote +12.5%",
        "pt": "Ficheiro guardado: +12,5%",
    }
    with speaking("pt"):
        assert NumberFormat(1).text(-1234567.25) == "-1\N{NO-BREAK SPACE}234\N{NO-BREAK SPACE}567,3"
        assert tr("Net migration") == "Saldo migratório"


@pytest.mark.parametrize(("lang", "expected"), [("pt_PT.UTF-8", "pt"), ("de_DE", "en"), ("", "pt")])
def test_the_system_s_language_is_followed(monkeypatch, lang, expected):
    for name in ("DEMOSPIN_LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", lang)
    assert system_language(desktop="pt-PT") == expected
