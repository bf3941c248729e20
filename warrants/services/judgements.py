"""What people enter where the terms leave room: measuring periods, choices of clause, and adjustments."""

from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import CorporateAction, User
from issuers.services.access import act_on, assign, require_reason, store
from issuers.services.decisions import facts_changed
from issuers.services.documents import attach
from warrants.models import FixingInput, Judgement, Series
from warrants.rules.events import Adjustment
from warrants.services.cases import fixing_of
from warrants.services.chain import why_not_reached
from warrants.services.events import event_of
from warrants.services.terms import opening_case, valid_versions, version_on

FIXING_FIELDS = ("period_start", "period_end", "average", "valued_by")


def needs_fixing(series: Series) -> bool:
    """Whether the series starts here without a strike."""
    return opening_case(series, valid_versions(series)[-1].terms).opening().position.strike is None


@transaction.atomic
def set_fixing(
    *, user: User, series: Series, reason: str, document: File | None = None, **entered: Any
) -> FixingInput:
    """Postpone or set the measuring period, or give the average. Empty values follow the terms again."""
    act_on(series, user)
    if not needs_fixing(series):
        raise Refusal(_("This series' strike is not fixed from a price."))
    row = FixingInput.objects.filter(series=series).first() or FixingInput(
        company=series.company, series=series
    )
    assign(row, entered, FIXING_FIELDS).reason = require_reason(reason)
    if bool(row.period_start) != bool(row.period_end):
        raise Refusal(
            _("Give both days, or neither."), field="period_end" if row.period_start else "period_start"
        )
    if row.average and not row.valued_by:
        raise Refusal(_("Say where the average comes from."), field="valued_by")
    if document:
        row.document = attach(user=user, company=series.company, file=document)
    if row.average and not series.company.is_listed and not row.document:
        raise Refusal(_("Attach the valuation."), field="document")
    try:
        fixing_of(row)
    except Refusal as refusal:
        raise Refusal(str(refusal).partition(": ")[2], field="period_end") from None
    store(row, user)
    facts_changed(series.company)
    return row


@transaction.atomic
def choose_reading(*, user: User, series: Series, action: CorporateAction, reading: str) -> Judgement:
    """Which of two results the board is asked to approve."""
    judgement = _judgement(series, action, user)
    judgement.reading = reading
    return _save(judgement, user)


@transaction.atomic
def adjust(
    *,
    user: User,
    series: Series,
    action: CorporateAction,
    adjustment: Adjustment | None,
    document: File | None = None,
) -> Judgement:
    """A fair adjustment or an expert's ruling. With None, the formula applies again."""
    judgement = _judgement(series, action, user)
    if document:
        judgement.document = attach(user=user, company=series.company, file=document)
    if adjustment is None:
        judgement.document = None
    elif adjustment.kind == "expert":
        if not version_on(series, action.ex_date).terms.recalculation.expert_review:
            raise Refusal(_("These terms give no right to an expert's ruling."), field="kind")
        if not judgement.document:
            raise Refusal(_("Attach the expert's ruling."), field="document")
    judgement.adjustment = adjustment and adjustment.model_dump(mode="json")
    return _save(judgement, user)


def _judgement(series: Series, action: CorporateAction, user: User) -> Judgement:
    act_on(series, user)
    action.refresh_from_db()
    if why := why_not_reached(series, action):
        raise Refusal(why)
    known = series.judgements.filter(action=action).first()
    return known or Judgement(company=series.company, series=series, action=action)


def _save(judgement: Judgement, user: User) -> Judgement:
    event_of(judgement.action, reading=judgement.reading, adjustment=judgement.adjustment)
    store(judgement, user)
    facts_changed(judgement.company)
    return judgement
