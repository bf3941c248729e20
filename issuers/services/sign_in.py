"""Links for choosing a password, and the second factor."""

from datetime import timedelta

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.contrib.sessions.models import Session
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.http import base36_to_int, urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.errors import Refusal
from issuers.models import CacheEntry, Company, Job, User
from issuers.models.activity import Topic
from issuers.services import activity, api_writes, jobs
from issuers.services.access import act_on, store
from issuers.services.mail import mail_user


class Links(PasswordResetTokenGenerator):
    """A link works on one route, for a time, and until the password changes or its owner signs in."""

    def __init__(self, route: str, lifetime: timedelta) -> None:
        super().__init__()
        self.route, self.lifetime = route, lifetime
        self.key_salt = f"optionsbok.{route}"

    def make_link(self, person: User) -> str:
        address = [urlsafe_base64_encode(str(person.pk).encode()), self.make_token(person)]
        language = "" if person.language == settings.LANGUAGE_CODE else f"?language={person.language}"
        return settings.SITE_URL + reverse(self.route, args=address) + language

    def check_token(self, user: User | None, token: str | None) -> bool:
        if not (user and token and user.is_active and super().check_token(user, token)):
            return False
        age = self._num_seconds(self._now()) - base36_to_int(token.partition("-")[0])
        return age <= self.lifetime.total_seconds()


invitations = Links("choose_password", timedelta(days=3))
resets = Links("reset_password", timedelta(hours=1))


def invitation_link(person: User) -> str:
    return invitations.make_link(person)


def void_invitations(person: User) -> None:
    unused = User.objects.filter(pk=person.pk, password=person.password)
    if not person.has_usable_password():
        person.set_unusable_password()  # a new random one, which no link is signed with
        unused.update(password=person.password)


def ask_for_reset(*, email: str) -> None:
    """The job looks the address up, so that neither the answer nor its speed tells who has an account."""
    jobs.enqueue(kind="password_reset", payload={"email": email.lower()})


def tell(person: User, what: str) -> None:
    """Mail the person about a change to how they sign in, in case it was not theirs."""
    jobs.enqueue(kind="account_changed", payload={"to": person.pk, "what": what})


def forget_expired() -> None:
    now = timezone.now()
    Session.objects.filter(expire_date__lt=now).delete()
    CacheEntry.objects.filter(expires__lt=now).delete()
    api_writes.forget_expired()


@transaction.atomic
def set_requirement(*, user: User, company: Company, requires_two_factor: bool) -> None:
    act_on(company, user)
    if requires_two_factor == company.requires_two_factor:
        return
    if not user.authenticator_apps.exists():
        raise Refusal(_("Set up two-factor sign-in for yourself first, under My settings."))
    company.requires_two_factor = requires_two_factor
    store(company, user)
    sentence = (
        gettext_lazy("%(who)s made two-factor sign-in a requirement.")
        if requires_two_factor
        else gettext_lazy("%(who)s lifted the requirement of two-factor sign-in.")
    )
    activity.log(sentence, company=company, user=user, topic=Topic.ACCESS)


@transaction.atomic
def note_second_factor(*, user: User, is_on: bool) -> None:
    tell(user, "two_factor_on" if is_on else "two_factor_off")
    _log_everywhere(
        gettext_lazy("%(who)s turned on two-factor sign-in.")
        if is_on
        else gettext_lazy("%(who)s turned off two-factor sign-in."),
        user,
    )


@transaction.atomic
def remove_second_factor(*, person: User) -> None:
    """For whoever runs the server. The person's sessions end with it."""
    if not person.authenticator_apps.exists():
        raise Refusal(_("%(name)s has no second factor.") % {"name": person.email})
    Authenticator.objects.filter(user=person).delete()
    tell(person, "two_factor_removed")
    _log_everywhere(gettext_lazy("Whoever runs the server removed the second factor of %(who)s."), person)


def _log_everywhere(sentence: object, person: User) -> None:
    for membership in person.membership_set.select_related("company"):
        activity.log(sentence, company=membership.company, user=person, topic=Topic.ACCESS)


@jobs.handler("password_reset")
def _mail_reset_link(job: Job) -> None:
    person = User.objects.filter(email=job.payload["email"], is_active=True).first()
    # Someone who was invited and then removed has no account to get back into.
    if person and (person.has_usable_password() or person.membership_set.exists()):
        mail_user(person, "password_reset", link=resets.make_link(person))


@jobs.handler("account_changed")
def _mail_about_change(job: Job) -> None:
    mail_user(User.objects.get(pk=job.payload["to"]), "account_changed", what=job.payload["what"])
