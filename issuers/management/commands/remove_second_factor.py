from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import translation

from issuers.base.errors import Refusal
from issuers.models import User
from issuers.services import sign_in


class Command(BaseCommand):
    help = "Remove the second factor of a user who has lost both the phone and the recovery codes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="the address that the user signs in with")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        person = User.objects.filter(email=email.strip().lower()).first()
        if person is None:
            raise CommandError(f"No user has the address {email}.")
        try:
            with translation.override("en"):
                sign_in.remove_second_factor(person=person)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        self.stdout.write(
            f"{person.email} is signed out everywhere, and can sign in with the password alone."
        )
