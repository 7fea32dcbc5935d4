import gc
import os
import subprocess
import sys
import tempfile

import pytest

from demospin_gui import self_test
from demospin_gui.widgets.charts.card import Card
from tests.messages import ROOT

# As a windowed program starts on Windows.
WITHOUT_STREAMS = "import sys, main; sys.stdout = sys.stderr = sys.stdin = None; sys.exit(main.main())"


def test_it_passes_without_standard_streams_and_leaves_nothing(tmp_path):
    places = {name: str(tmp_path) for name in ("TMPDIR", "TEMP", "DEMOSPIN_HOME", "XDG_DATA_HOME")}
    command = [sys.executable, "-c", WITHOUT_STREAMS, "--self-test"]
    assert subprocess.run(command, cwd=ROOT, env=os.environ | places, timeout=600, check=False).returncode == 0
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def failure(qapp, tmp_path, monkeypatch, capsys):
    """Runs the self-test, checks that it fails cleanly, and gives its reason."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(self_test, "start_qt", lambda may_be_offscreen: qapp)

    def run():
        assert self_test.run_self_test() == 1
        assert list(tmp_path.iterdir()) == []
        return capsys.readouterr().err.splitlines()[-1]

    gc.disable()
    yield run
    gc.enable()


def test_a_missing_manual_is_the_reason_given(failure, monkeypatch, tmp_path):
    monkeypatch.setattr(self_test, "manual_folder", lambda: tmp_path)
    assert failure() == "The self-test failed at “Load every part”: the manual is missing"


def test_an_error_that_qt_swallows_still_fails_it(failure, monkeypatch):
    def broken(card, event):
        raise ImportError("no module named shapes")

    monkeypatch.setattr(Card, "paintEvent", broken)
    monkeypatch.setattr(self_test, "PAGES", {"overview": self_test.PAGES["overview"]})
    assert failure() == "The self-test failed at “Draw every page”: no module named shapes"
