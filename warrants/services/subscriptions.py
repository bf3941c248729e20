"""Taking in subscription notices."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import MAX_COUNT, show
from issuers.models import User
from issuers.services import jobs
from issuers.services.access import act_on, assign, require_reason, store
from issuers.services.decisions import facts_changed
from issuers.services.documents import attach
from warrants.models import Certificate, ExerciseDetails, Holder, Series, Subscription
from warrants.models.payments import MAX_MONEY
from warrants.models.subscriptions import RESERVING, Stage
from warrants.rules.subscriptions import fewest_warrants, warrants_for
from warrants.rules.windows import State
from warrants.services import lapses, ledger
from warrants.services.batches import batches, save_columns
from warrants.services.deadlines import DERIVE
from warrants.services.holdings import free_warrants, holdings
from warrants.services.payments import open_payables
from warrants.services.subscription_rates import Rates
from warrants.services.subscription_rows import write_history
from warrants.services.subscription_settlements import apply, counted_together, keep_settlements, standing_of

DETAILS = ("account", "send_to", "papers_at", "resolution")


@dataclass(frozen=True, kw_only=True)
class Application:
    """A notice as the holder gave it: for so many warrants, so many shares, or both if they agree."""

    holder: Holder
    received_on: date
    warrants: int | None = None
    shares: int | None = None
    net_strike: bool = False
    market_price: Fraction | None = None
    account: str = ""
    certificates: Sequence[int] | None = ()  # None where an issuing agent has taken them in
    agent_reference: str = ""
    list_key: str = ""


class Intake:
    """Checks each application against the terms, the register and those before it. Stores nothing."""

    def __init__(
        self, series: Series, holders: Collection[Holder], replacing: Subscription | None = None
    ) -> None:
        """`replacing` is a notice under correction. It is not counted, and has no claim on any warrants."""
        if any(holder.company_id != series.company_id for holder in holders):
            raise PermissionDenied
        self.series, self.rates = series, Rates(series)
        keys = {holder.merged_into_id or holder.pk for holder in holders}
        self.free = free_warrants(series, keys)
        self.free.update(lapses.lapsed_by_holder(series, keys))
        self.used: Counter[tuple[object, ...]] = Counter()
        self.waiting: dict[int, list[Subscription]] = defaultdict(list)
        for notice in standing_of(series, keys):
            if notice != replacing:
                self._count(notice)
        self.balances: dict[int, tuple[int, date]] = {}
        self.certificates: dict[int, dict[int, int]] = defaultdict(dict)
        for batch in batches(keys):
            balances = series.balances.filter(holder__in=batch).values_list("holder", "current", "changed_on")
            self.balances |= {holder: (current, day) for holder, current, day in balances}
            valid = series.certificates.filter(holder__in=batch, ended_on=None)
            for holder, number, warrants in valid.values_list("holder", "number", "warrants"):
                self.certificates[holder][number] = warrants
        self._held_on: dict[date, dict[int, int]] = {}

    def accept(self, application: Application) -> Subscription:
        """The notice, with its figures. Raises `Refusal`."""
        self.require_open(application)
        notice = self.worked_out(application)
        if not notice.shares and not notice.earlier_warrants:
            least = fewest_warrants(notice.rate, 1)
            text = _("That gives no whole share. It takes %(least)s warrants.") % {"least": show(least)}
            raise Refusal(text, field="warrants")
        self._require_warrants(notice)
        self._require_certificates(notice, application.certificates)
        self.free[notice.holder_id] -= notice.warrants
        self._count(notice)
        return notice

    def require_open(self, application: Application) -> None:
        if problem := self.rates.why_invalid(application.received_on, application.holder.current.pk):
            raise Refusal(problem, field="received_on")

    def worked_out(self, application: Application) -> Subscription:
        """The figures, whether or not the holder may subscribe."""
        holder, day = application.holder.current, application.received_on
        if day > self.rates.today:
            text = _("%(day)s has not come yet. Record it when it has happened.")
            raise Refusal(text % {"day": day}, field="received_on")
        if application.market_price and not application.net_strike:
            raise Refusal(_("A market price matters only to a net strike."), field="market_price")
        notice = Subscription(
            company_id=self.series.company_id,
            series=self.series,
            holder=holder,
            received_on=day,
            period=self.rates.windows.on(day, holder).period,
            net_strike=application.net_strike,
            market_price=application.market_price,
            account=application.account or holder.account,
            certificates=sorted(set(application.certificates or ())),
            agent_reference=application.agent_reference,
            list_key=application.list_key,
        )
        basis = self.rates.basis(notice)
        notice.earlier_warrants = self.used[counted_together(self.rates, notice)]
        if application.warrants and application.warrants > 0:
            notice.warrants = application.warrants
        elif application.shares and application.shares > 0 and application.warrants is None:
            notice.warrants = warrants_for(basis.rate, application.shares, notice.earlier_warrants)
        else:
            raise Refusal(_("Give the number of warrants, or the number of shares wanted."), field="warrants")
        apply(notice, basis)
        if application.shares not in (None, notice.shares):
            text = _("%(warrants)s warrants give %(shares)s shares, not %(stated)s.")
            figures = {
                "warrants": notice.warrants,
                "shares": notice.shares,
                "stated": application.shares or 0,
            }
            raise Refusal(text % {name: show(figure) for name, figure in figures.items()}, field="shares")
        if max(notice.shares, notice.warrants) > MAX_COUNT or notice.amount > MAX_MONEY:
            raise Refusal(_("The sum is too large."), field="warrants")
        return notice

    def is_late(self, notice: Subscription) -> bool:
        return self.rates.windows.on(self.rates.today, notice.holder).state == State.LAPSED

    def _count(self, notice: Subscription) -> None:
        self.used[counted_together(self.rates, notice)] += notice.warrants
        if notice.stage in RESERVING:
            self.waiting[notice.holder.merged_into_id or notice.holder_id].append(notice)

    def _require_warrants(self, notice: Subscription) -> None:
        holder, day = notice.holder, notice.received_on
        if holder.is_own:
            text = _("Neither the company nor a subsidiary may subscribe for its shares (ABL 19:1-2).")
            raise Refusal(text, field="holder")
        names = {"name": holder, "wanted": show(notice.warrants), "day": day}
        if notice.warrants > (free := self.free[holder.pk]):
            text = _(
                "That takes %(wanted)s warrants, and %(name)s has %(count)s that are not reserved or pledged."
            )
            raise Refusal(text % {**names, "count": show(free)}, field="warrants")
        if self.balances[holder.pk][1] > day:
            if day not in self._held_on:
                moved = holdings(self.series, day).filter(changed_on__gt=day).order_by()
                if len(self.balances) == 1:
                    moved = moved.filter(holder=holder)
                self._held_on[day] = dict(moved.values_list("holder", "warrants"))
            claimed = sum(other.warrants for other in self.waiting[holder.pk] if other.received_on <= day)
            if notice.warrants > (held := self._held_on[day].get(holder.pk, 0) - claimed):
                text = _("That takes %(wanted)s warrants, and %(name)s had %(count)s to use on %(day)s.")
                raise Refusal(text % {**names, "count": show(max(held, 0))}, field="warrants")

    def _require_certificates(self, notice: Subscription, numbers: Sequence[int] | None) -> None:
        valid = self.certificates.get(notice.holder_id, {})
        if unknown := set(numbers or ()) - valid.keys():
            # A notice that came in time came with certificates that the lapse has since ended.
            lapsed = self.series.certificates.filter(
                holder__in=notice.holder.aliases(), ending=Certificate.Ending.LAPSED
            )
            unknown -= set(lapsed.values_list("number", flat=True))
        if unknown:
            text = _("Certificate no. %(number)s is not one of the holder's valid certificates.")
            raise Refusal(text % {"number": min(unknown)}, field="certificates")
        terms = self.rates.windows.facts.terms_on(notice.received_on).exercise
        if numbers is None or not valid or not terms.certificates_handed_in or self.is_late(notice):
            return
        notices = [*self.waiting[notice.holder_id], notice]
        kept = valid.keys() - {number for each in notices for number in each.certificates}
        covered = self.balances[notice.holder_id][0] - sum(valid[number] for number in kept)
        if sum(each.warrants for each in notices) > covered:
            text = _("The terms ask for the certificates to be handed in. The holder still has: %(list)s.")
            listed = ", ".join(f"{number} ({show(valid[number])})" for number in sorted(kept))
            raise Refusal(text % {"list": listed}, field="certificates")


@transaction.atomic
def enter_subscription(
    *, user: User, series: Series, form: File | None = None, late_reason: str = "", **application: Any
) -> Subscription:
    """`application` is the fields of `Application`. The notice reserves its warrants."""
    act_on(series, user)
    given = Application(**application)
    given.holder.refresh_from_db()
    intake = Intake(series, [given.holder])
    notice = intake.accept(given)
    notice.form = attach(user=user, company=series.company, file=form) if form else None
    store_accepted(intake, [notice], user, late_reason)
    return notice


@transaction.atomic
def enter_rejected(
    *, user: User, series: Series, form: File | None = None, **application: Any
) -> Subscription:
    """A notice from a day on which none was valid. It is kept, so that money paid with it can be refunded."""
    act_on(series, user)
    given = Application(**application)
    intake = Intake(series, [given.holder])
    notice = intake.worked_out(given)
    try:
        intake.require_open(given)
    except Refusal as refusal:
        notice.stage, notice.end_reason = Stage.REJECTED, str(refusal)
    else:
        raise Refusal(_("The notice came in time, so it cannot be entered as rejected."), field="received_on")
    notice.is_held = notice.is_preliminary = False
    notice.form = attach(user=user, company=series.company, file=form) if form else None
    _insert(intake.rates, [notice], user, None)
    return notice


def store_accepted(
    intake: Intake, notices: Sequence[Subscription], user: User, late_reason: str, source: str | None = None
) -> None:
    """For services that hold the company's lock, and have held it since the intake was made."""
    series, late = intake.series, [notice for notice in notices if intake.is_late(notice)]
    if late and not late_reason.strip():
        text = _("The last day has passed. Say why a notice that came in time is entered only now.")
        raise Refusal(text, field="late_reason")
    for notice in late:
        notice.late_reason = late_reason.strip()
    _insert(intake.rates, notices, user, source)
    keep_settlements(series, [(notice, intake.rates.basis(notice)) for notice in notices])
    reason = late_reason.strip() or _(
        "The right to subscribe lasts longer than was known when the warrants lapsed."
    )
    lapses.undo_for(user=user, series=series, holders={notice.holder_id for notice in notices}, reason=reason)
    ledger.reserve(user=user, series=series, claims=[(each, each.holder, each.warrants) for each in notices])
    lapses.bring_up_to_date(intake.rates.windows, user)
    jobs.enqueue(kind=DERIVE, company=series.company)


def _insert(rates: Rates, notices: Sequence[Subscription], user: User, source: str | None) -> None:
    series = rates.series
    last = series.subscriptions.aggregate(last=Max("number"))["last"] or 0
    payables = open_payables(series.company, len(notices), currency=notices[0].currency)
    due = {day: rates.due(day) for day in {notice.received_on for notice in notices}}
    for number, (notice, payable) in enumerate(zip(notices, payables, strict=True), last + 1):
        notice.number, notice.payable = number, payable
        payable.amount = notice.cash_amount
        payable.due = due[notice.received_on] if notice.stands and notice.price is not None else None
    save_columns(payables, ("amount", "due"))
    Subscription.objects.bulk_create(notices, batch_size=500)
    write_history([notice.pk for notice in notices], user, source, "+")


@transaction.atomic
def attach_form(*, user: User, notice: Subscription, form: File, reason: str = "") -> None:
    act_on(notice, user)
    why = require_reason(reason) if notice.form else None
    notice.form = attach(user=user, company=notice.company, file=form)
    store(notice, user, why)


@transaction.atomic
def set_exercise_details(*, user: User, series: Series, **details: str) -> ExerciseDetails:
    act_on(series, user)
    stored = store(assign(exercise_details(series), details, DETAILS), user)
    facts_changed(series.company)  # holders who were told another account need a correction
    return stored


def exercise_details(series: Series) -> ExerciseDetails:
    found = ExerciseDetails.objects.filter(series=series).first()
    return found or ExerciseDetails(company=series.company, series=series)
