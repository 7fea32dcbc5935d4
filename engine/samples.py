"""The sample projects that ship with the application."""

from importlib.resources import files
from pathlib import Path

from engine.errors import InputError
from engine.language import tr

SAMPLES = ("portugal-2025", "papers-2010")
DEFAULT_SAMPLE = SAMPLES[0]


def sample_path(name: str) -> Path:
    return Path(str(files("sample_projects"))) / f"{name}.demospin"


def is_sample(path: Path) -> bool:
    return any(path.resolve() == sample_path(name).resolve() for name in SAMPLES)


def locate(project: str | Path) -> Path:
    """Return the file that a path or a sample's name stands for."""
    path = Path(project)
    if str(project) in SAMPLES and not path.is_file():
        return sample_path(str(project))
    if not path.exists():
        raise InputError(
            tr(
                "There is no project “{name}”. Give the path of a .demospin file, or a sample: {samples}.",
                name=project,
                samples=", ".join(SAMPLES),
            )
        )
    return path
