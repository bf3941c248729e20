"""Putting a matter to the board, and closing it. Voting is in voting.py."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from datetime import date
from typing import ClassVar

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.languages import in_every_language
from issuers.models import BoardDecision, Company, Job, User
from issuers.services import jobs
from issuers.services.access import act_on, require_reason
from issuers.services.mail import mail_user

State = BoardDecision.State
FACTS_CHANGED = "facts_changed"

_matters: dict[str, "Matter"] = {}


class Matter(ABC):
    """A kind of question for the board. Defining a subclass registers it under its name."""

    name: ClassVar[str]
    # A proposal that the product makes by itself would only come back.
    can_be_withdrawn: ClassVar[bool] = True

    def __init_subclass__(cls) -> None:
        _matters[cls.name] = cls()

    def is_long(self, decision: BoardDecision) -> bool:
        """Whether checking it and carrying it out take too long for a request."""
        return False

    @abstractmethod
    def fingerprint(self, decision: BoardDecision) -> str | None:
        """The hash of inputs and result as they stand now, or None if there is nothing to decide."""

    @abstractmethod
    def carry_out(self, decision: BoardDecision, user: User) -> None:
        """Give effect to the approval, in the transaction of `user`'s deciding act."""


def matter_of(decision: BoardDecision) -> Matter:
    return _matters[decision.matter]


def open_decisions(company: Company) -> QuerySet[BoardDecision]:
    return BoardDecision.objects.filter(company=company.pk, state=State.OPEN)


def put_to_board(
    *,
    company: Company,
    matter: type[Matter],
    title: Callable[[], str],
    fingerprint: str,
    prepared_by: Iterable[User],
    conflicted: Iterable[User] = (),
    not_before: date | None = None,
    due: date | None = None,
) -> BoardDecision:
    """For services that hold the company's lock. `not_before` is the first day it could be decided."""
    decision = BoardDecision.objects.create(
        company=company,
        matter=matter.name,
        titles=in_every_language(title),
        fingerprint=fingerprint,
        not_before=not_before or timezone.localdate(),
        due=due,
    )
    decision.prepared_by.set(prepared_by)
    decision.conflicted.set(conflicted)
    for seat in company.directors():
        notify_director(decision, seat.user)
    return decision


def is_current(decision: BoardDecision) -> bool:
    return matter_of(decision).fingerprint(decision) == decision.fingerprint


def facts_changed(company: Company) -> None:
    """Called by every service that changes what a decision may rest on."""
    for decision in open_decisions(company):
        if not is_current(decision):
            void_as_outdated(decision)
    jobs.enqueue(kind=FACTS_CHANGED, company=company)


def void_votes_of(company: Company, former_director: User) -> None:
    for decision in open_decisions(company).filter(votes__director=former_director).distinct():
        void(decision, lambda: _("%(name)s left the board after voting.") % {"name": former_director})
    facts_changed(company)


def void_as_outdated(decision: BoardDecision) -> None:
    void(decision, lambda: _("The facts behind the proposal changed."))


@transaction.atomic
def withdraw(*, user: User, decision: BoardDecision, reason: str) -> None:
    act_on(decision, user)
    require_open(decision)
    if not matter_of(decision).can_be_withdrawn:
        raise Refusal(_("This proposal follows from the records. Correct them, and it is replaced."))
    names = {"name": user.name, "reason": require_reason(reason)}
    void(decision, lambda: _("Withdrawn by %(name)s: %(reason)s") % names)


def void(decision: BoardDecision, why: Callable[[], str]) -> None:
    close(decision, state=State.VOID, void_reasons=in_every_language(why))


def close(decision: BoardDecision, **outcome: object) -> None:
    BoardDecision.objects.filter(pk=decision.pk).close(closed_at=timezone.now(), **outcome)
    decision.refresh_from_db()


def require_open(decision: BoardDecision) -> None:
    if decision.state == State.VOID:
        raise Refusal(_("This proposal is void, so nothing was recorded."))
    if not decision.is_open:
        raise Refusal(_("The board has already decided this."))


def notify_director(decision: BoardDecision, director: User) -> None:
    notify(decision, director, "decision_opened")


def notify(decision: BoardDecision, person: User, template: str) -> None:
    payload = {"decision": decision.pk, "to": person.pk, "template": template}
    jobs.enqueue(kind="decision_mail", company=decision.company, payload=payload)


@jobs.handler("decision_mail")
def _mail_about_decision(job: Job) -> None:
    decision = BoardDecision.objects.get(pk=job.payload["decision"])
    person = User.objects.get(pk=job.payload["to"])
    template = job.payload["template"]
    # The job may run late. Then nobody is asked to vote on what is over, or told what is no longer theirs.
    if person.roles_in(decision.company) and (decision.is_open or template == "decision_closed"):
        mail_user(person, template, decision=decision)
