"""Counts that are kept in the process's memory.

The shared cache is a database table, and a read that wrote to it would queue behind SQLite's one writer.
"""

import time
from contextlib import suppress

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache

from issuers.api.kit.errors import ApiError
from issuers.models import ApiToken

MINUTE = 60
UNKNOWN_TOKENS_A_MINUTE = 30

memory = LocMemCache(__name__, {"OPTIONS": {"MAX_ENTRIES": 20_000}})


def count_request(token: ApiToken) -> None:
    if _count(f"token:{token.secret_hash}") > settings.API_REQUESTS_A_MINUTE:
        raise _throttled()


def count_unknown_token(address: str | None) -> None:
    if address:
        _count(f"unknown:{address}")


def refuse_if_guessing(address: str | None) -> None:
    if memory.get(_this_minute(f"unknown:{address}"), 0) >= UNKNOWN_TOKENS_A_MINUTE:
        raise _throttled()


def _this_minute(name: str) -> str:
    return f"{name}:{int(time.time()) // MINUTE}"


def _count(name: str) -> int:
    key = _this_minute(name)
    memory.add(key, 0, 2 * MINUTE)
    with suppress(ValueError):  # a full cache has just dropped it
        return memory.incr(key)
    return 1


def _throttled() -> ApiError:
    return ApiError("throttled", wait=MINUTE - time.time() % MINUTE)
