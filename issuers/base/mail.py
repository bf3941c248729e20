"""Plain-text mail, its way to a mail server, and the folder that it goes to when there is none."""

import secrets
import smtplib
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from email.header import Header
from email.utils import formataddr, make_msgid, parseaddr
from enum import Enum, auto
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends import smtp
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.message import sanitize_address
from django.core.validators import validate_email
from django.utils import timezone
from django.utils.encoding import punycode
from django.utils.text import slugify
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal

SERVER_FAULTS = (421, 530)  # it is closing down, or wants us to sign in


def send(*, to: str, subject: str, body: str) -> None:
    """Send one message to one address. Raises if the server does not take it, so call it from a job."""
    try:
        validate_email(to)
    except ValidationError:
        raise Refusal(
            _('Mail cannot be sent to "%(address)s". Correct the address.') % {"address": to}
        ) from None
    compose(to=to, subject=subject, body=body).send()


def compose(*, to: str, subject: str, body: str, sender_name: str = "", reply_to: str = "") -> EmailMessage:
    address = parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    domain = punycode(address.rpartition("@")[2])
    # A name that looks encoded would be decoded by the reader's program.
    name = _one_line(sender_name).replace("=?", "= ?")[:60]
    return _Message(
        subject=_one_line(str(subject)),
        body=str(body),
        to=[to],
        from_email=formataddr((name, sanitize_address(address, "utf-8"))) if name else None,
        reply_to=[reply_to] if reply_to else None,
        headers={"Message-ID": make_msgid(domain=domain), "Auto-Submitted": "auto-generated"},
    )


def has_server() -> bool:
    """False when mail only goes to a folder, and so reaches nobody."""
    return isinstance(get_connection(), smtp.EmailBackend)


class Outcome(Enum):
    ACCEPTED = auto()
    REFUSED = auto()  # for good
    DEFERRED = auto()  # this message, for now
    UNAVAILABLE = auto()  # the server is at fault, and the message has not left
    UNCERTAIN = auto()  # the line broke while the message was handed over


class Courier:
    """One SMTP session that tells how far each message came, which Django's `send` does not."""

    def __init__(self) -> None:
        self._backend: Any = get_connection()

    def open(self) -> str:
        """Returns what is wrong, if the server cannot be used."""
        if not isinstance(self._backend, smtp.EmailBackend):
            return "EMAIL_URL is not set"
        try:
            self._backend.open()
            self._backend.connection.ehlo_or_helo_if_needed()  # type: ignore[union-attr]
        except OSError as error:  # smtplib's errors are among these
            self.close()
            return _reason(error)
        return ""

    def close(self) -> None:
        with suppress(OSError):
            self._backend.close()

    def hand_over(self, message: EmailMessage) -> tuple[Outcome, str]:
        """The outcome, and the server's own words. After UNAVAILABLE or UNCERTAIN the session is over."""
        try:
            validate_email(message.to[0])
            sender, recipient = (
                parseaddr(sanitize_address(each, "utf-8"))[1] for each in (message.from_email, message.to[0])
            )
            content = message.message().as_bytes(linesep="\r\n")  # type: ignore[call-arg]
        except (ValidationError, ValueError):
            return Outcome.REFUSED, message.to[0]
        server, if_broken = self._backend.connection, Outcome.UNAVAILABLE
        try:
            server.rset()
            code, words = server.mail(sender, ["BODY=8BITMIME"] if server.has_extn("8bitmime") else [])
            if code != 250:
                return Outcome.UNAVAILABLE, _reply(code, words)
            code, words = server.rcpt(recipient)
            if code in (250, 251):
                if_broken = Outcome.UNCERTAIN
                code, words = server.data(content)
        except smtplib.SMTPDataError as error:  # it declined before any of the message was sent
            code, words = error.smtp_code, error.smtp_error
        except OSError as error:
            return if_broken, _reason(error)
        if code in SERVER_FAULTS:
            return Outcome.UNAVAILABLE, _reply(code, words)
        outcome = {2: Outcome.ACCEPTED, 4: Outcome.DEFERRED, 5: Outcome.REFUSED}.get(code // 100, if_broken)
        return outcome, _reply(code, words)


def _reply(code: int, words: bytes | str) -> str:
    return _one_line(f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}")[:300]


def _reason(error: OSError) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        return _reply(error.smtp_code, error.smtp_error)
    return _one_line(str(error) or type(error).__name__)[:300]


def _one_line(text: str) -> str:
    return " ".join("".join(" " if unicodedata.category(c) == "Cc" else c for c in text).split())


class _Message(EmailMessage):
    def message(self, **options: Any) -> Any:
        message, subject = super().message(**options), str(self.subject)
        # Django lets "=?utf-8?...?=" through, which mail programs decode, and folds a long subject badly.
        if "=?" in subject or not subject.isascii():
            message.replace_header("Subject", Header(subject, "utf-8", header_name="Subject").encode())
        return message


class FolderBackend(BaseEmailBackend):
    """Writes each message as an .eml file, named by its time, recipient and subject."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for message in email_messages:
            about = slugify(
                f"{' '.join(message.to)} {message.subject}".replace("@", " at ").replace(".", " ")
            )
            name = f"{timezone.localtime():%Y-%m-%d-%H%M%S-%f}-{about[:100]}-{secrets.token_hex(2)}"
            draft = folder / f"{name}.part"
            draft.write_bytes(message.message().as_bytes())
            draft.replace(folder / f"{name}.eml")
        return len(email_messages)
