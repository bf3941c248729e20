"""Turns environment variables into settings. What cannot be read at all stops the program, with a hint."""

import logging
import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env

LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
YEAR_SECONDS = 365 * 24 * 60 * 60


def address(url: str) -> dict[str, Any]:
    """The settings that follow from the address at which users reach the site."""
    try:
        parts = urlsplit(url.strip())
        name, port = (parts.hostname or "").encode("idna").decode(), parts.port
        usable = name and parts.scheme in {"http", "https"} and not parts.path.strip("/") and not parts.query
    except ValueError:
        usable = False
    if not usable:
        raise ImproperlyConfigured(
            "OPTIONSBOK_URL must be an address with no path, such as https://optioner.example.se."
        )
    secure = parts.scheme == "https"
    host = f"[{name}]" if ":" in name else name
    origin = f"{parts.scheme}://{host}" + ("" if port in {None, 443 if secure else 80} else f":{port}")
    return {
        "SITE_URL": origin,
        "ALLOWED_HOSTS": [host, *LOOPBACK],
        "CSRF_TRUSTED_ORIGINS": [origin],
        "SESSION_COOKIE_SECURE": secure,
        "CSRF_COOKIE_SECURE": secure,
        "LANGUAGE_COOKIE_SECURE": secure,
        "SECURE_SSL_REDIRECT": secure,
        "SECURE_HSTS_SECONDS": YEAR_SECONDS if secure else 0,
        "SECURE_HSTS_INCLUDE_SUBDOMAINS": secure,
        "SECURE_HSTS_PRELOAD": secure,
    }


def explain_refused_host(record: logging.LogRecord) -> bool:
    """A log filter. Django's own advice is to edit ALLOWED_HOSTS, which has no variable here."""
    host = vars(record)["request"].META.get("HTTP_HOST")
    record.msg, record.args = "Refused a request for %r. If that is the site, set OPTIONSBOK_URL.", (host,)
    record.levelno, record.levelname, record.exc_info = logging.WARNING, "WARNING", None
    return True


def database(url: str, data_dir: Path) -> dict[str, Any]:
    if not url:
        return {
            "ENGINE": "config.sqlite",
            "NAME": data_dir / "optionsbok.sqlite3",
            "OPTIONS": {
                # Writers queue at BEGIN, where they can wait, instead of failing halfway through.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                # With the usual 2 MB of cache, a long import writes each page of an index many times over.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-16000",
            },
        }
    try:
        config = Env.db_url_config(url) if url.startswith(("postgres://", "postgresql://")) else {}
    except ValueError:
        config = {}
    if not config.get("NAME"):
        raise ImproperlyConfigured(
            "DATABASE_URL must name a PostgreSQL database, such as postgres://user:password@host/optionsbok. "
            "Leave it unset to use SQLite."
        )
    return config | {"OPTIONS": {"connect_timeout": 10} | config.get("OPTIONS", {})}


def mail(url: str) -> dict[str, Any]:
    if not url:
        return {"EMAIL_BACKEND": "issuers.base.mail.FolderBackend"}
    try:
        config = Env.email_url_config(url)
    except (ValueError, ImproperlyConfigured):
        raise ImproperlyConfigured(
            "EMAIL_URL must name a mail server, such as smtp+tls://user:password@host:587. "
            "Leave it unset to have mail written to the data directory."
        ) from None
    usual_port = 465 if config.get("EMAIL_USE_SSL") else 587 if config.get("EMAIL_USE_TLS") else 25
    del config["EMAIL_FILE_PATH"]
    return config | {"EMAIL_PORT": config["EMAIL_PORT"] or usual_port}


def whole_number(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not text.isdecimal() or int(text) < 1:
        unit = name.rpartition("_")[2].lower()
        raise ImproperlyConfigured(f"{name} must be a whole number of {unit}, such as {default}.")
    return int(text)
