import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import formats, translation

from config import checks, environment, home

DATA = Path("/data")


@pytest.mark.parametrize(
    ("url", "origin", "host", "secure"),
    [
        ("https://Optioner.example.se/", "https://optioner.example.se", "optioner.example.se", True),
        ("https://example.se:443", "https://example.se", "example.se", True),
        ("https://byrån.example", "https://xn--byrn-soa.example", "xn--byrn-soa.example", True),
        ("http://[::1]:8080", "http://[::1]:8080", "[::1]", False),
    ],
)
def test_the_address_decides_hosts_origins_and_cookies(url, origin, host, secure):
    found = environment.address(url)

    assert [found["SITE_URL"]] == found["CSRF_TRUSTED_ORIGINS"] == [origin]
    assert found["ALLOWED_HOSTS"][0] == host
    assert found["SESSION_COOKIE_SECURE"] is found["CSRF_COOKIE_SECURE"] is secure


@pytest.mark.parametrize(
    "url",
    ["example.se", "ftp://example.se", "https://example.se/bok", "http://a:b", "http://[", "http://a..b"],
)
def test_an_unusable_address_is_refused(url):
    with pytest.raises(ImproperlyConfigured, match="OPTIONSBOK_URL"):
        environment.address(url)


def test_a_database_url_is_read():
    found = environment.database("postgres://bok:p%40ss@db:5433/register?sslmode=require", DATA)

    assert [found[key] for key in ("USER", "PASSWORD", "HOST", "NAME")] == ["bok", "p@ss", "db", "register"]
    assert found["OPTIONS"]["sslmode"] == "require"


@pytest.mark.parametrize("url", ["mysql://bok:secret@db/bok", "postgres://bok:secret@db", "secret"])
def test_other_databases_are_refused_without_showing_the_password(url):
    with pytest.raises(ImproperlyConfigured, match="PostgreSQL") as error:
        environment.database(url, DATA)
    assert "secret" not in str(error.value)


@pytest.mark.parametrize(
    ("url", "port"), [("smtp://mx", 25), ("smtp+tls://mx", 587), ("smtp+ssl://mx", 465), ("smtp://mx:26", 26)]
)
def test_a_mail_server_has_its_usual_port(url, port):
    assert environment.mail(url)["EMAIL_PORT"] == port


@pytest.mark.parametrize("url", ["mx.example.se", "imap://mx", "smtp://mx:port"])
def test_an_unusable_mail_server_is_refused(url):
    with pytest.raises(ImproperlyConfigured, match="EMAIL_URL"):
        environment.mail(url)


def test_racing_starts_get_one_private_key(tmp_path):
    folder = tmp_path / "new" / "home"
    with ThreadPoolExecutor(8) as pool:
        [key] = set(pool.map(home.secret_key.__wrapped__, [folder] * 8))

    assert len(key) >= 50
    assert [(path.name, stat.S_IMODE(path.stat().st_mode)) for path in folder.iterdir()] == [
        ("secret-key", 0o600)
    ]
    assert home.secret_key(tmp_path / "other") != key


@pytest.mark.parametrize("language", ["sv", "en"])
def test_dates_are_iso(language):
    with translation.override(language):
        assert formats.localize(date(2026, 3, 5)) == formats.localize_input(date(2026, 3, 5)) == "2026-03-05"


@pytest.mark.parametrize(
    ("vendor", "changes", "expected"),
    [
        ("sqlite", {}, []),
        ("sqlite", {"DATA_DIR": Path(__file__) / "home"}, ["E001"]),
        ("postgresql", {"REDIS_URL": "redis://queue/0"}, []),
        ("postgresql", {"REDIS_URL": "queue:6379"}, ["E002"]),
        ("sqlite", {"REDIS_URL": "redis://queue/0"}, ["E003"]),
        ("sqlite", {"DEFAULT_FROM_EMAIL": "Byrån"}, ["E004"]),
        ("postgresql", {"REDIS_URL": "redis://queue/0", "PUBLIC_URL": ""}, ["W001"]),
        ("sqlite", {"SITE_URL": "http://optioner.example.se"}, ["W002"]),
        ("sqlite", {"EMAIL_BACKEND": "django.core.mail.backends.smtp.EmailBackend"}, ["W003"]),
    ],
)
def test_bad_configuration_is_reported_with_a_hint(settings, monkeypatch, vendor, changes, expected):
    monkeypatch.setattr(checks, "connection", SimpleNamespace(vendor=vendor))
    for name, value in ({"REDIS_URL": "", "PUBLIC_URL": "https://optioner.example.se"} | changes).items():
        setattr(settings, name, value)

    messages = checks.configuration()

    assert [message.id for message in messages] == [f"optionsbok.{code}" for code in expected]
    assert all(message.hint for message in messages)
