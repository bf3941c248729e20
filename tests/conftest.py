import pytest
from django.utils import translation
from django.utils.translation import trans_real
from hypothesis import settings

from config.catalogue import compile_catalogue
from tests.cast import Cast

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


def pytest_configure():
    compile_catalogue()
    trans_real._translations.clear()  # Django may have read an older catalogue already


@pytest.fixture(autouse=True)
def english():
    """Messages are asserted in English, unless a test asks for Swedish."""
    with translation.override("en"):
        yield


@pytest.fixture
def cast(db, time_machine):
    return Cast(time_machine)
