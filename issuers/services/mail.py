"""E-mail to the people who use the product, in their own language."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation

from issuers.base import mail
from issuers.models import User


def mail_user(person: User, template: str, **context: object) -> None:
    """The template's first line is the subject. Call it from a job."""
    with translation.override(person.language):
        text = render_to_string(
            f"mail/{template}.txt", {"person": person, "site_url": settings.SITE_URL, **context}
        )
    subject, _gap, body = text.strip().partition("\n\n")
    mail.send(to=person.email, subject=subject, body=body + "\n")
