import re

import pytest

from engine.cli import COMMANDS
from tests.messages import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_lists_every_command_and_its_example_runs(tmp_path, monkeypatch, capsys):
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert all(f"`demospin {name}" in reference for name in COMMANDS)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", reference, re.DOTALL)[1], {})
    assert "2045" in capsys.readouterr().out
    assert (tmp_path / "boom.xlsx").exists()
