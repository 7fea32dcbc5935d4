import pytest

from engine import import_files, open_project, save_project
from tests.downloads import source, typed


@pytest.fixture(scope="session")
def population(data_folder):
    return source(data_folder, "population")


@pytest.fixture
def imported(tmp_path):
    """Imports tables, and checks that the project can be saved, opened and projected."""

    def imported(project, *tables, answers=None, nuts=None):
        paths = [
            typed(tmp_path / f"{index}.csv", own, nuts) if hasattr(own, "columns") else own
            for index, own in enumerate(tables)
        ]
        plan = import_files(project, paths, answers)
        if plan.project is not project:
            save_project(plan.project, tmp_path / "saved.demospin")
            reopened = open_project(tmp_path / "saved.demospin")
            assert reopened.boundaries.keys() == plan.project.boundaries.keys()
            reopened.run(reopened.scenarios[0])
        return plan

    return imported
