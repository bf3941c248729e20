"""Text that is stored is stored in every language, so that it reads the same for ever."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from django.conf import settings
from django.utils import translation

T = TypeVar("T")


def in_every_language(make: Callable[[], T]) -> dict[str, T]:
    versions = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            versions[code] = make()
    return versions


def in_active_language(versions: Mapping[str, T]) -> T:
    code = (translation.get_language() or "").partition("-")[0]
    return versions[code if code in versions else settings.LANGUAGE_CODE]
