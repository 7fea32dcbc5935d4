import pytest

from installer import bundle
from installer.layout import Work


@pytest.fixture
def work(tmp_path, monkeypatch):
    """A prepared work folder, with a few small files standing in for what PyInstaller makes."""
    for name in ("DEMOSPIN_SIGNING_IDENTITY", "DEMOSPIN_NOTARY_PROFILE", "DEMOSPIN_NOTARY_KEYCHAIN"):
        monkeypatch.delenv(name, raising=False)
    work = Work(tmp_path / "São João")
    bundle.prepare(work, None)
    work.licences.write_text("licences", encoding="utf-8")
    (work.bundle / "demospin-files").mkdir(parents=True)
    for name in ("demospin", "demospin.exe", "demospin-window.exe", "demospin-files/library"):
        (work.bundle / name).write_bytes(b"frozen")
    return work
