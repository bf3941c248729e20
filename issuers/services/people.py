"""Accounts, and roles in a company."""

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.errors import Refusal
from issuers.models import Company, Job, Membership, User
from issuers.models.activity import Topic
from issuers.services import activity, api_tokens, jobs, sign_in
from issuers.services.access import act_on, assign, remove, store
from issuers.services.decisions import notify_director, void_votes_of
from issuers.services.mail import mail_user

ROLE_FIELDS = ("is_secretary", "is_director", "is_chair")


def setup_code() -> str:
    return salted_hmac("first user", "", algorithm="sha256").hexdigest()[:20]


def setup_link() -> str | None:
    """Leads to creating the first user. Only whoever started the server sees it."""
    return None if User.objects.exists() else f"{settings.SITE_URL}{reverse('setup')}?code={setup_code()}"


@transaction.atomic
def create_first_user(*, code: str, email: str, name: str, password: str) -> User:
    if User.objects.exists():
        raise PermissionDenied
    if not constant_time_compare(code.strip(), setup_code()):
        raise Refusal(_("That is not the code that was printed when the server started."), field="code")
    return User.objects.create_superuser(email, name, password)


@transaction.atomic
def update_profile(*, user: User, name: str, language: str) -> None:
    user.name, user.language = name, language
    store(user, user)


@transaction.atomic
def change_password(*, user: User, password: str) -> None:
    had_one = user.has_usable_password()
    user.set_password(password)
    user.save(update_fields=["password"])
    if had_one:
        sign_in.tell(user, "password_changed")


@transaction.atomic
def add_member(
    *, user: User, company: Company, email: str, name: str, language: str = "", **roles: bool
) -> Membership:
    act_on(company, user)
    person = User.objects.filter(email=email.lower()).first()
    if person is None:
        person = User(email=email.lower(), name=name, language=language or settings.LANGUAGE_CODE)
        person.set_unusable_password()
        store(person, user)
    elif person.roles_in(company):
        raise Refusal(_("%(name)s already has a role in the company.") % {"name": person}, field="email")
    membership = _give_roles(Membership(company=company, user=person), user, roles)
    _invite(membership, user)
    _log(gettext_lazy("%(who)s gave %(name)s access as %(roles)s."), membership, user)
    return membership


@transaction.atomic
def change_roles(*, user: User, membership: Membership, **roles: bool) -> Membership:
    act_on(membership, user)
    before = membership.role_names
    if _give_roles(membership, user, roles).role_names != before:
        _log(gettext_lazy("%(who)s changed the role of %(name)s to %(roles)s."), membership, user)
    return membership


@transaction.atomic
def remove_member(*, user: User, membership: Membership) -> None:
    act_on(membership, user)
    remove(membership, user)
    _require_secretary(membership.company)
    api_tokens.revoke_beyond(user=user, company=membership.company, maker=membership.user, roles=())
    if membership.is_director:
        _leave_board(membership, user)
    if not membership.user.membership_set.exists():
        sign_in.void_invitations(membership.user)
    _log(gettext_lazy("%(who)s took away the access of %(name)s."), membership, user)


@transaction.atomic
def send_welcome(*, user: User, membership: Membership) -> None:
    """Links sent earlier stop working, since one may have gone astray."""
    act_on(membership, user)
    sign_in.void_invitations(membership.user)
    _invite(membership, user)
    _log(gettext_lazy("%(who)s sent %(name)s a new invitation."), membership, user)


def _invite(membership: Membership, user: User) -> None:
    payload = {"to": membership.user_id, "by": user.pk}
    jobs.enqueue(kind="welcome", company=membership.company, payload=payload)


def _log(sentence: object, membership: Membership, user: User) -> None:
    roles = lazy(lambda: ", ".join(membership.role_names).lower(), str)()
    activity.log(
        sentence, company=membership.company, user=user, topic=Topic.ACCESS, name=membership.user, roles=roles
    )


def _give_roles(membership: Membership, user: User, roles: dict[str, bool]) -> Membership:
    was_director = membership.is_director
    assign(membership, roles, ROLE_FIELDS)
    if membership.is_chair:
        membership.is_director = True
        for former in membership.company.membership_set.filter(is_chair=True).exclude(pk=membership.pk):
            former.is_chair = False
            store(former, user)
    store(membership, user)
    _require_secretary(membership.company)
    api_tokens.revoke_beyond(
        user=user, company=membership.company, maker=membership.user, roles=membership.roles
    )
    if membership.is_director and not was_director:
        for decision in membership.company.boarddecision_set.filter(state="open"):
            notify_director(decision, membership.user)
    elif was_director and not membership.is_director:
        _leave_board(membership, user)
    return membership


def _require_secretary(company: Company) -> None:
    if not company.membership_set.filter(is_secretary=True).exists():
        raise Refusal(_("The company needs a secretary. Appoint another one first."))


def _leave_board(membership: Membership, user: User) -> None:
    # Shrinking the board lowers the quorum and can drop a no, so it must not be possible in silence.
    void_votes_of(membership.company, membership.user)
    payload = {"to": membership.user_id, "by": user.pk}
    jobs.enqueue(kind="left_board", company=membership.company, payload=payload)


@jobs.handler("welcome")
def _mail_welcome(job: Job) -> None:
    person = User.objects.get(pk=job.payload["to"])
    if not (job.company and person.roles_in(job.company)):
        return  # removed again before the job ran
    link = settings.SITE_URL if person.has_usable_password() else sign_in.invitation_link(person)
    mail_user(person, "welcome", company=job.company, by=User.objects.get(pk=job.payload["by"]), link=link)


@jobs.handler("left_board")
def _mail_left_board(job: Job) -> None:
    person = User.objects.get(pk=job.payload["to"])
    mail_user(person, "left_board", company=job.company, by=User.objects.get(pk=job.payload["by"]))
