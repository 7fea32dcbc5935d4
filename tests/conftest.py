import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from engine.language import set_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["DEMOSPIN_LANGUAGE"] = "en"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real data beside the checkout, which is not part of the project."""
    if not SHARED_DATA.is_dir():
        reason = "the real data is not at ../shared/data"
        if os.environ.get("DEMOSPIN_REQUIRE_DATA"):
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED_DATA


@pytest.fixture(autouse=True)
def in_english():
    set_language("en")
    yield
    set_language("en")
