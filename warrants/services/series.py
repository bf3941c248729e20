"""Setting up a series, and amending its terms."""

from datetime import date
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.numbers import show_amount
from issuers.models import BoardDecision, Company, Document, User
from issuers.services.access import act_on, assign, require_reason, store
from issuers.services.decisions import Matter, facts_changed, put_to_board
from issuers.services.documents import attach
from warrants.models import Series, TermsVersion
from warrants.rules.position import InForce
from warrants.rules.terms import Terms
from warrants.services.ledger import check_series_fits_register
from warrants.services.terms import last_day, opening_case, valid_versions

DETAILS = ("share_class", "max_warrants", "issued_on", "with_euroclear")
OPENING = ("opening_on", "opening_dividends", "opening_compensated")


@transaction.atomic
def create_series(
    *, user: User, company: Company, terms: Terms, document: File | None = None, **details: Any
) -> Series:
    act_on(company, user)
    series = _save(assign(Series(company=company), details, DETAILS), terms, user)
    _add_version(series, user, terms, document)
    facts_changed(company)
    return series


def is_settled(series: Series) -> bool:
    """Once the board has approved anything on the terms, only an amendment can change them."""
    approved = {"decision__state": BoardDecision.State.APPROVED}
    return series.recalculations.filter(**approved).exists() or series.versions.filter(**approved).exists()


@transaction.atomic
def correct_series(
    *, user: User, series: Series, terms: Terms, document: File | None = None, **details: Any
) -> Series:
    """Mend a mistake made in entering the series."""
    act_on(series, user)
    _require_unsettled(series)
    entered = valid_versions(series)[0]
    _save(assign(series, details, DETAILS), terms, user)
    if document or terms != entered.terms:
        _add_version(series, user, terms, document or entered.document)
    facts_changed(series.company)
    return series


@transaction.atomic
def update_series(*, user: User, series: Series, reason: str, **details: Any) -> Series:
    """What may change in a series' life without touching its terms."""
    act_on(series, user)
    assign(series, details, ("max_warrants", "with_euroclear"))
    return _save(series, valid_versions(series)[-1].terms, user, require_reason(reason))


@transaction.atomic
def set_opening(*, user: User, series: Series, position: InForce | None, **details: Any) -> Series:
    """For a series with an earlier history. With no position, it starts from its terms again."""
    act_on(series, user)
    _require_unsettled(series)
    assign(series, details if position else dict.fromkeys(OPENING), OPENING)
    series.opening = position.model_dump(mode="json") if position else None
    if position and not (series.opening_on and series.opening_on <= timezone.localdate()):
        raise Refusal(
            _("Give the day on which these figures applied, today at the latest."), field="opening_on"
        )
    if (series.opening_compensated or 0) > (series.opening_dividends or 0):
        raise Refusal(_("This cannot be more than the dividends."), field="opening_compensated")
    _save(series, valid_versions(series)[0].terms, user)
    facts_changed(series.company)
    return series


@transaction.atomic
def propose_amendment(
    *, user: User, series: Series, terms: Terms, applies_from: date, reason: str, document: File | None = None
) -> TermsVersion:
    act_on(series, user)
    current = valid_versions(series)[-1]
    if series.versions.filter(decision__state=BoardDecision.State.OPEN).exists():
        raise Refusal(_("An amendment already awaits the board. Withdraw it first."))
    if terms == current.terms and not document:
        raise Refusal(_("Nothing differs from the current terms."))
    if terms.name != current.terms.name:
        raise Refusal(_("An amendment cannot rename the series."), field="name")
    if applies_from < (earliest := current.applies_from or series.issued_on):
        raise Refusal(_("It cannot apply before %(day)s.") % {"day": earliest}, field="applies_from")
    if series.opening and _starting_figures(terms) != _starting_figures(current.terms):
        raise Refusal(
            _(
                "The series' figures come from its opening position, so this would not change them. "
                'Record the event "Other similar action" and enter the new figures there.'
            )
        )
    _check_fit(series, terms)
    version = TermsVersion(
        company=series.company,
        series=series,
        **_columns(terms),
        document=attach(user=user, company=series.company, file=document) if document else current.document,
        created_by=user,
        amends=current,
        applies_from=applies_from,
        reason=require_reason(reason),
    )
    version.decision = put_to_board(
        company=series.company,
        matter=Amendment,
        title=lambda: _("%(series)s: amendment of the terms") % {"series": series},
        fingerprint=_amendment_fingerprint(version),
        prepared_by=[user],
        not_before=series.issued_on,
    )
    return store(version, user)


class Amendment(Matter):
    name = "amendment"

    def fingerprint(self, decision: BoardDecision) -> str | None:
        return _amendment_fingerprint(decision.termsversion)

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        """Nothing to do: a version is valid as soon as its decision is approved."""


def _amendment_fingerprint(version: TermsVersion) -> str:
    current = valid_versions(version.series)[-1]
    document = version.document and version.document.sha256
    proposed = [version.data, str(version.applies_from), version.reason, document]
    return fingerprint([current.pk, version.series.opening, *proposed])


def _starting_figures(terms: Terms) -> object:
    strike = terms.strike
    own_strikes = {number: each.strike for number, each in enumerate(terms.exercise_periods) if each.strike}
    return terms.shares_per_warrant, strike.price, strike.floor, strike.cap, own_strikes


def _require_unsettled(series: Series) -> None:
    if is_settled(series):
        raise Refusal(_("The board has approved a decision on these terms. Propose an amendment instead."))


def _save(series: Series, terms: Terms, user: User, reason: str | None = None) -> Series:
    series.name = terms.name
    if series.company.series_set.filter(name=series.name).exclude(pk=series.pk).exists():
        raise Refusal(_("The company already has a series with this name."), field="name")
    if series.with_euroclear and not series.company.with_euroclear:
        raise Refusal(
            _("Only a company that is with Euroclear can register warrants there."), field="with_euroclear"
        )
    if series.opening_on and series.opening_on < series.issued_on:
        raise Refusal(_("The opening position cannot be older than the series."), field="opening_on")
    _check_fit(series, terms)
    check_series_fits_register(series)
    return store(series, user, reason)


def _check_fit(series: Series, terms: Terms) -> None:
    if last_day(terms) < series.issued_on:
        raise Refusal(_("The last exercise period ends before the issue was resolved."), field="issued_on")
    position = opening_case(series, terms).opening().position
    strikes = [strike for strike in (position.strike, *position.period_strikes.values()) if strike]
    if strikes and min(strikes) < position.quota_value:
        text = _("The strike cannot be below the share's quota value, %(quota_value)s.")
        raise Refusal(text % {"quota_value": show_amount(position.quota_value)})


def _add_version(series: Series, user: User, terms: Terms, document: File | Document | None) -> None:
    if isinstance(document, File):
        document = attach(user=user, company=series.company, file=document)
    entered = {"company": series.company, "series": series, "document": document, "created_by": user}
    store(TermsVersion(**entered, **_columns(terms)), user)


def _columns(terms: Terms) -> dict[str, Any]:
    follows_reports = any(period.after_report for period in terms.exercise_periods)
    return {"data": terms.model_dump(mode="json"), "follows_reports": follows_reports}
