"""One company with a unit issue that is registered, and one that is being paid."""

from fractions import Fraction
from typing import Any

from django.core.files.base import ContentFile

from config.demo.cast import Cast, day, period
from issuers.models import Company, Stance
from issuers.services import voting
from warrants.models import UnitIssue
from warrants.readers.allotments import read_allotments
from warrants.services import allotments, claims, issue_decisions, issue_filings, issues, payments
from warrants.services.allotment_imports import import_rows

GUARANTORS = """Garant;Garantiåtagande
Fiktiva Fonder AB;2 400 000
Låtsasinvest i Norr AB;1 000 000
Gunilla Garant;450 000
Lena Ledamot;100 000
"""
INVESTORS = """Namn;Genom bolag;Antal units
Ingvar Investerare;Sagokapital AB;60 000
Uppdiktade Pensionsstiftelsen;;45 000
Tekla Tecknare;;12 500
Sixten Sen;;7 500
"""


def load(cast: Cast) -> None:
    company = cast.found("Sagoteknik AB", shares=12_000_000, quota_value="0.125")
    fee_to_guarantors(cast, company)
    being_paid(cast, company)


def fee_to_guarantors(cast: Cast, company: Company) -> None:
    issue = _draft(
        cast,
        company,
        GUARANTORS,
        series="TO 4",
        warrants=2,
        name="Ersättningsemission till garanter",
        shares_per_unit=3,
        unit_price=Fraction("5.40"),
        max_units=87_777,
        resolved_on=day(-60),
        subscription_bank_days=3,
        pays_by=UnitIssue.PaysBy.SET_OFF,
        guarantee_percent=Fraction(12),
        reasons="Bolaget sparar kassa genom att betala den avtalade garantiersättningen i units.",
        price_basis="Kursen är densamma som i företrädesemissionen, och har förhandlats med garanterna.",
    )
    by: dict[str, Any] = {"user": cast.secretary, "issue": issue}
    claims.claim_for_each_row(**by, basis="Garantiersättning enligt garantiavtal")
    issues.resolve(
        **by,
        day=day(-60),
        votes_cast=Fraction(5_100_000),
        votes_for=Fraction(4_980_000),
        shares_represented=5_200_000,
        shares_for=4_980_000,
    )
    allotments.subscribe_in_full(**by, day=day(-58))
    _allot(cast, issue, -57)
    claims.set_off_all(**by, day=day(-57))
    issue_filings.record_filing(**by, day=day(-54), case_number="000001/påhittat")
    issue_filings.register(**by, day=day(-47))


def being_paid(cast: Cast, company: Company) -> None:
    issue = _draft(
        cast,
        company,
        INVESTORS,
        series="TO 5",
        warrants=1,
        name="Riktad emission till investerare",
        shares_per_unit=10,
        unit_price=Fraction(21),
        max_units=120_000,
        route=UnitIssue.Route.AUTHORISATION,
        authorised_on=day(-140),
        authorisation_registered_on=day(-130),
        authorisation_ends=day(90),
        authorises_departure=True,
        resolved_on=day(-6),
        subscription_bank_days=3,
        payment_bank_days=10,
        account="Bankgiro 000-0000",
        reasons="Kapitalet till den nya fabriken behövs innan en företrädesemission hinner genomföras.",
        price_basis="Kursen har bestämts genom ett anbudsförfarande bland oberoende investerare.",
    )
    issues.resolve(user=cast.secretary, issue=issue, day=day(-6))
    allotments.subscribe_in_full(user=cast.secretary, issue=issue, day=day(-4))
    _allot(cast, issue, -3)
    for row, part in zip(issue.rows.all(), (1, 1, Fraction(1, 2)), strict=False):
        payable = row.payable
        payments.record_payment(
            user=cast.secretary,
            payable=payable,
            day=day(-1),
            amount=payable.amount * part,
            payer=str(row),
            reference=payable.reference,
        )


def _draft(
    cast: Cast, company: Company, rows: str, *, series: str, warrants: int, **details: Any
) -> UnitIssue:
    user = cast.secretary
    issue = issues.create_issue(
        user=user, company=company, share_class=company.shareclass_set.get(), **details
    )
    new = cast.issue_series(
        company, "fixed-all-dividends", series, period(150, 160), {"price": "2.60"},
        max_warrants=warrants * issue.max_units, issued_on=issue.resolved_on,
    )  # fmt: skip
    issues.set_part(user=user, issue=issue, series=new, per_unit=warrants)
    import_rows(user=user, issue=issue, rows=read_allotments(rows.encode()).rows)
    return issue


def _allot(cast: Cast, issue: UnitIssue, offset: int) -> None:
    decision = issue_decisions.propose_allotment(user=cast.secretary, issue=issue)
    stances = dict.fromkeys([cast.chair, cast.director, cast.other_director], Stance.APPROVE)
    meeting = voting.record_meeting(
        user=cast.secretary,
        decision=decision,
        held_on=day(offset),
        stances=stances | dict.fromkeys(decision.conflicted.all(), Stance.CONFLICT),
        minutes=ContentFile("Påhittat styrelseprotokoll.\n".encode(), name=f"protokoll-{day(offset)}.txt"),
    )
    voting.answer_meeting(user=cast.chair, meeting=meeting, confirms=True)
