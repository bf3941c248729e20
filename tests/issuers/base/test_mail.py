from email import message_from_bytes, policy

import pytest
from django.utils.translation import gettext_lazy

from issuers.base import mail
from issuers.base.errors import Refusal


@pytest.fixture
def folder(settings, tmp_path):
    settings.EMAIL_BACKEND = "issuers.base.mail.FolderBackend"
    settings.EMAIL_FILE_PATH = tmp_path / "mail"
    return settings.EMAIL_FILE_PATH


def only_message(folder):
    [path] = folder.iterdir()
    return message_from_bytes(path.read_bytes(), policy=policy.default)


def test_each_message_is_a_file_that_a_person_can_find_and_read(folder):
    link = "http://127.0.0.1:8000/admin/?beslut=" + "1" * 90
    mail.send(to="asa@example.se", subject="Rösta om TO 1", body=f"Hej Åsa,\n\n{link}\n")
    mail.send(to="asa@example.se", subject="Rösta om TO 1", body="Påminnelse")

    first, second = sorted(folder.glob("*-asa-at-example-se-rosta-om-to-1-*.eml"))
    assert f"Hej Åsa,\n\n{link}\n" in first.read_text(encoding="utf-8")
    assert "Påminnelse" in second.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("subject", "shown"),
    [
        ("Omräkning för Ärlig & Öberg AB (publ) " * 5 + "slut", None),
        ("Beslut\r\nBcc: other@example.se", "Beslut Bcc: other@example.se"),
        ("a\x00b\u2028c\x85d", "a b c d"),
        ("=?utf-8?q?Something_else?=", None),
        ("Bolaget =?utf-8?b?w4U=?= på ön " * 6 + "AB", None),
        ("../../株式会社", None),
        (gettext_lazy("Password"), "Password"),
    ],
)
def test_a_subject_is_shown_as_it_was_typed(folder, subject, shown):
    mail.send(to="asa@example.se", subject=subject, body="Text")

    message = only_message(folder)
    assert message["Subject"] == (shown or subject)
    assert message["To"] == "asa@example.se"
    assert message["Bcc"] is None


@pytest.mark.parametrize("to", ["", "asa", "a@example.se, b@example.se", "a@example.se\nBcc: b@example.se"])
def test_anything_but_one_address_is_refused(mailoutbox, to):
    with pytest.raises(Refusal, match="Correct the address"):
        mail.send(to=to, subject="Beslut", body="Text")
    assert mailoutbox == []


def test_the_message_names_the_senders_domain_and_not_the_machine(folder, settings):
    settings.DEFAULT_FROM_EMAIL = "Byrån <optioner@example.se>"
    mail.send(to="asa@example.se", subject="Beslut", body="Text")

    message = only_message(folder)
    assert message["From"] == "Byrån <optioner@example.se>"
    assert message["Message-ID"].endswith("@example.se>")
