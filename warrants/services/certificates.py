"""Certificates. A holder's valid ones never cover more than it holds."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import User
from issuers.services.access import act_on, require_reason
from warrants.models import Certificate, Holder, Series
from warrants.models.ledger import Kind
from warrants.services.batches import among, batches, copy_to_history, insert_numbered
from warrants.services.holders import require_unmerged
from warrants.services.holdings import holding, holdings, sums_by_holder

MAX_PARTS = 100
Ending = Certificate.Ending
# Kind, source, target, warrants, and the numbers of the certificates handed in.
Move = tuple[str, int | None, int | None, int, Sequence[int]]

_ENDINGS: dict[str, str] = {
    Kind.CANCELLATION: Ending.CANCELLED,
    Kind.EXERCISE: Ending.EXERCISED,
    Kind.LAPSE: Ending.LAPSED,
    Kind.REVERSAL: Ending.CORRECTED,
}


def uncertified(series: Series, holder: Holder) -> int:
    return (
        holding(series, holder)
        - sums_by_holder(series.certificates.filter(ended_on=None), [holder.pk]).total()
    )


@transaction.atomic
def issue_certificates(
    *, user: User, series: Series, holder: Holder, parts: Sequence[int]
) -> list[Certificate]:
    """One certificate for each number of warrants in `parts`."""
    act_on(series, user)
    act_on(holder, user)
    require_unmerged(holder)
    _require_paper(series)
    _check_parts(parts)
    if sum(parts) > (room := uncertified(series, holder)):
        text = _("%(name)s has %(count)s warrants without a certificate.")
        raise Refusal(text % {"name": holder, "count": show(room)}, field="parts")
    book = _Book(series, user)
    for warrants in parts:
        book.issue(holder.pk, warrants)
    return book.save()


@transaction.atomic
def certify_all(*, user: User, series: Series) -> list[Certificate]:
    """One certificate for each holder, for what it holds without one."""
    act_on(series, user)
    _require_paper(series)
    held = dict(holdings(series).order_by("holder__sort_key", "holder_id").values_list("holder", "warrants"))
    covered, book = sums_by_holder(series.certificates.filter(ended_on=None), held), _Book(series, user)
    for holder, warrants in held.items():
        if warrants > covered[holder]:
            book.issue(holder, warrants - covered[holder])
    if not book.new:
        raise Refusal(_("Every warrant already has a certificate."))
    return book.save()


@transaction.atomic
def exchange(*, user: User, certificates: Sequence[Certificate], parts: Sequence[int]) -> list[Certificate]:
    """Hand in certificates for others that cover as much: to split one, join several or replace one."""
    old = list({certificate.pk: certificate for certificate in certificates}.values())
    for certificate in old:
        _act_on_valid(certificate, user)
    if len({(certificate.series_id, certificate.holder_id) for certificate in old}) != 1:
        raise Refusal(_("Choose certificates of one holder and one series."))
    _check_parts(parts)
    if sum(parts) != (total := sum(certificate.warrants for certificate in old)):
        text = _("The new certificates add up to %(new)s warrants, but those handed in to %(old)s.")
        raise Refusal(text % {"new": show(sum(parts)), "old": show(total)}, field="parts")
    book = _Book(old[0].series, user)
    book.end(old, Ending.EXCHANGED)
    for warrants in parts:
        book.issue(old[0].holder_id, warrants, old)
    return book.save()


@transaction.atomic
def withdraw(*, user: User, certificate: Certificate, reason: str) -> None:
    """The holder keeps the warrants, without a certificate."""
    _act_on_valid(certificate, user)
    book = _Book(certificate.series, user, require_reason(reason))
    book.end([certificate], Ending.WITHDRAWN)
    book.save()


@transaction.atomic
def withdraw_all(*, user: User, series: Series, reason: str) -> None:
    """As is needed before the warrants can move to Euroclear."""
    act_on(series, user)
    book = _Book(series, user, require_reason(reason))
    book.ended[Ending.WITHDRAWN] += series.certificates.filter(ended_on=None).values_list("pk", flat=True)
    book.save()


def follow(series: Series, user: User | None, before: Mapping[int, int], moves: Sequence[Move]) -> None:
    """For the ledger: end the certificates of warrants that move, and issue new ones for what they covered.

    Unless certificates are named, warrants without one go first. `before` is each holding before the moves.
    """
    held, book = Counter(before), _Book(series, user)
    valid: dict[int, list[Certificate]] = defaultdict(list)
    for batch in batches({move[1] for move in moves if move[1]}):
        for certificate in series.certificates.filter(holder__in=batch, ended_on=None):
            valid[certificate.holder_id].append(certificate)
    for kind, source, target, warrants, numbers in moves:
        if target:
            held[target] += warrants
        if not source:
            continue
        held[source] -= warrants
        if not (taken := _choose(valid[source], held[source], numbers)):
            continue
        book.end(taken, _ENDINGS.get(kind, Ending.TRANSFERRED))
        valid[source] = [certificate for certificate in valid[source] if certificate.ended_on is None]
        covered = sum(certificate.warrants for certificate in taken)
        room = held[source] - sum(certificate.warrants for certificate in valid[source])
        if (kept := min(room, covered - warrants if numbers else covered)) > 0:
            valid[source].append(book.issue(source, kept, taken))
        if target:
            valid[target].append(book.issue(target, warrants, taken))
    book.save()


def _choose(valid: list[Certificate], left: int, numbers: Sequence[int]) -> list[Certificate]:
    """Those named, and as few others as leave no more covered than the holder has left."""
    if unknown := set(numbers) - {certificate.number for certificate in valid}:
        text = _("Certificate no. %(number)s is not one of the holder's valid certificates.")
        raise Refusal(text % {"number": min(unknown)}, field="certificates")
    taken = [certificate for certificate in valid if certificate.number in numbers]
    others = sorted((one for one in valid if one.number not in numbers), key=lambda one: one.warrants)
    excess = sum(certificate.warrants for certificate in others) - left
    while excess > 0 and others:
        taken.append(others.pop(next((i for i, one in enumerate(others) if one.warrants >= excess), -1)))
        excess -= taken[-1].warrants
    return taken


class _Book:
    """Collects what is issued and ended, and stores it in bulk."""

    def __init__(self, series: Series, user: User | None, reason: str | None = None) -> None:
        self.series, self.today = series, timezone.localdate()
        self.user, self.reason = user, reason
        self.last = series.certificates.aggregate(last=Max("number"))["last"] or 0
        self.new: list[Certificate] = []
        self.ended: dict[str, list[int]] = defaultdict(list)  # the keys, by why they ended

    def issue(self, holder: int, warrants: int, replaces: Iterable[Certificate] = ()) -> Certificate:
        self.new.append(
            Certificate(
                company_id=self.series.company_id,
                series_id=self.series.pk,
                number=self.last + len(self.new) + 1,
                holder_id=holder,
                warrants=warrants,
                issued_on=self.today,
                replaces=sorted(certificate.number for certificate in replaces),
            )
        )
        return self.new[-1]

    def end(self, certificates: Iterable[Certificate], ending: str) -> None:
        for certificate in certificates:
            certificate.ended_on, certificate.ending = self.today, ending
            if certificate.pk:
                self.ended[ending].append(certificate.pk)

    def save(self) -> list[Certificate]:
        if self.new:
            self._add()
        for ending, keys in self.ended.items():
            for these in among("pk", keys):
                Certificate.objects.filter(these).update(ended_on=self.today, ending=ending)
                copy_to_history(Certificate.objects.filter(these), "~", self.user, self.reason)
        return self.new

    def _add(self) -> None:
        names: dict[int, str] = {}
        for these in among("pk", (one.holder_id for one in self.new)):
            names.update(Holder.objects.filter(these).order_by().values_list("pk", "name"))
        shared = {"company": self.series.company_id, "series": self.series.pk, "issued_on": self.today}
        columns = ("number", "holder", "made_out_to", "warrants", "replaces", "ended_on", "ending")
        rows = (
            (
                *(one.number, one.holder_id, names[one.holder_id], one.warrants, json.dumps(one.replaces)),
                *(one.ended_on and str(one.ended_on), str(one.ending)),
            )
            for one in self.new
        )
        keys = insert_numbered(Certificate, shared, columns, rows)
        for one, key in zip(self.new, keys, strict=True):
            one.pk, one.made_out_to, one._state.adding = key, names[one.holder_id], False
        for these in among("pk", keys):
            copy_to_history(Certificate.objects.filter(these), "+", self.user, self.reason)


def _require_paper(series: Series) -> None:
    if series.with_euroclear:
        raise Refusal(
            _("No certificate may be issued for warrants that are registered with Euroclear (ABL 11:5).")
        )


def _check_parts(parts: Sequence[int]) -> None:
    if not 0 < len(parts) <= MAX_PARTS or min(parts) < 1:
        text = _("Give between 1 and %(most)s certificates, each for at least one warrant.")
        raise Refusal(text % {"most": MAX_PARTS}, field="parts")


def _act_on_valid(certificate: Certificate, user: User) -> None:
    act_on(certificate, user)
    if certificate.ended_on:
        raise Refusal(_("Certificate no. %(number)s is no longer valid.") % {"number": certificate.number})
