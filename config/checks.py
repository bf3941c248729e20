"""System checks for settings that can be read but will not work as their owner expects."""

import os
from collections.abc import Iterator
from email.utils import parseaddr
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core import checks
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import connection


def configuration(**kwargs: Any) -> list[checks.CheckMessage]:
    return [*_data_directory(), *_broker(), *_address(), *_sender()]


def _data_directory() -> Iterator[checks.CheckMessage]:
    nearest = next(path for path in (settings.DATA_DIR, *settings.DATA_DIR.parents) if os.path.lexists(path))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        yield checks.Error(
            f"The data directory {settings.DATA_DIR} cannot be written to.",
            hint="Set OPTIONSBOK_HOME to a folder that this user may write in.",
            id="optionsbok.E001",
        )


def _broker() -> Iterator[checks.CheckMessage]:
    if not settings.REDIS_URL:
        return
    if not settings.REDIS_URL.startswith(("redis://", "rediss://", "redis+socket://")):
        yield checks.Error(
            "REDIS_URL is not a Redis address.",
            hint="Write it like redis://host:6379/0.",
            id="optionsbok.E002",
        )
    if connection.vendor == "sqlite":
        yield checks.Error(
            "REDIS_URL is set but DATABASE_URL is not. A worker with another data directory would "
            "work on an SQLite file of its own, and no job would be done.",
            hint="Set DATABASE_URL to a PostgreSQL database, or unset REDIS_URL to run all in one process.",
            id="optionsbok.E003",
        )
    if not settings.PUBLIC_URL:
        yield checks.Warning(
            f"Workers do not know the site's address, so links in their mail lead to {settings.SITE_URL}.",
            hint="Set OPTIONSBOK_URL, for the web server and the workers alike.",
            id="optionsbok.W001",
        )


def _address() -> Iterator[checks.CheckMessage]:
    site = urlsplit(settings.SITE_URL)
    if site.scheme == "http" and site.hostname not in {"localhost", "127.0.0.1", "::1"}:
        yield checks.Warning(
            f"Passwords and inside information reach {settings.SITE_URL} unencrypted.",
            hint="Put a proxy with TLS in front, and begin OPTIONSBOK_URL with https://.",
            id="optionsbok.W002",
        )


def _sender() -> Iterator[checks.CheckMessage]:
    hint = 'Set OPTIONSBOK_SENDER to an address of yours, such as "Optionsbok <optioner@example.se>".'
    address = parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    try:
        validate_email(address)
    except ValidationError:
        yield checks.Error("OPTIONSBOK_SENDER is not an e-mail address.", hint=hint, id="optionsbok.E004")
    if address.endswith("@localhost") and ".smtp." in settings.EMAIL_BACKEND:
        yield checks.Warning(f"Mail servers refuse mail from {address}.", hint=hint, id="optionsbok.W003")
