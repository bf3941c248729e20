from datetime import date
from fractions import Fraction as F

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models import Company, CorporateAction
from issuers.services import capital, companies, people


@pytest.mark.parametrize(
    ("details", "field"),
    [
        ({"organisation_number": "559999-0009"}, "organisation_number"),
        ({"is_public": False}, "is_public"),
        ({"min_capital": F(100), "max_capital": F(401)}, "max_capital"),
        ({"min_shares": 100, "max_shares": 99}, "max_shares"),
        ({"board_majority": F(1, 2)}, "board_majority"),
    ],
)
def test_details_that_the_law_does_not_allow(cast, details, field):
    with pytest.raises(Refusal) as refusal:
        companies.update_company(user=cast.secretary, company=cast.company, **details)
    assert refusal.value.field == field


def test_services_check_the_role_themselves(cast):
    for person in (cast.director, cast.reader, cast.outsider()):
        with pytest.raises(PermissionDenied):
            companies.update_company(user=person, company=cast.company, name="Taken AB")
    with pytest.raises(PermissionDenied):
        cast.found("Eget AB", "559999-0024", cast.director)


def test_another_companys_record_cannot_be_referred_to(cast):
    foreign = Company.objects.visible_to(cast.outsider()).get().shareclass_set.get()
    with pytest.raises(PermissionDenied):
        cast.series(details={"share_class": foreign})


def test_shares_votes_and_quota_value_on_any_day(cast):
    class_a = companies.add_share_class(user=cast.secretary, company=cast.company, name="A", votes=F(10))
    holdings = {cast.share_class: capital.Holding(1_000_000, 50), class_a: capital.Holding(200_000)}
    capital.record_capital(
        user=cast.secretary,
        company=cast.company,
        day=date(2024, 3, 1),
        share_capital=F(400_000),
        holdings=holdings,
    )
    before, after = (capital.capital_on(cast.company, day) for day in (date(2024, 2, 29), date(2024, 3, 1)))
    assert (before.shares, before.quota_value) == (1_000_000, F("0.10"))
    assert (after.shares, after.treasury_shares, after.votes, after.quota_value) == (
        1_200_000,
        50,
        3_000_000,
        F(1, 3),
    )


def test_the_last_secretary_stays_and_there_is_one_chair(cast):
    own = cast.secretary.memberships.get()
    with pytest.raises(Refusal, match="needs a secretary"):
        people.change_roles(user=cast.secretary, membership=own, is_secretary=False)
    people.change_roles(user=cast.secretary, membership=cast.reader.memberships.get(), is_chair=True)
    assert [seat.user for seat in cast.company.directors() if seat.is_chair] == [cast.reader]


@pytest.mark.parametrize(
    ("kind", "figures", "field"),
    [
        ("split", {"shares_before": 10}, "shares_after"),
        ("bonus_issue", {"shares_before": 10, "shares_after": 5}, "shares_after"),
        ("warrant_issue", {"period_start": date(2025, 5, 9), "period_end": date(2025, 5, 8)}, "period_end"),
        ("offer", {"security_name": "Dotter AB"}, "first_listed"),
        ("capital_reduction", {"amount": F(1), "average": F(9)}, "valued_by"),
        ("capital_reduction", {"amount": F(1), "average": F(9), "valued_by": "Värdera AB"}, "valuation_file"),
    ],
)
def test_a_faulty_event_is_refused_at_its_field_and_leaves_nothing(cast, kind, figures, field):
    with pytest.raises(Refusal) as refusal:
        cast.event(kind, date(2025, 5, 5), **figures)
    assert refusal.value.field == field
    assert (CorporateAction.objects.count(), cast.company.security_set.count()) == (0, 1)


def test_an_event_cannot_be_entered_twice(cast):
    cast.event("capital_reduction", date(2025, 5, 5), amount=F(1))
    with pytest.raises(Refusal, match="already been recorded"):
        cast.event("capital_reduction", date(2025, 5, 5), amount=F(1))


@pytest.mark.parametrize(
    ("ex_date", "record_day"),
    [
        (date(2014, 10, 2), date(2014, 10, 6)),
        (date(2025, 4, 17), date(2025, 4, 22)),
        (date(2027, 10, 12),) * 2,
    ],
)
def test_the_record_date_follows_the_settlement_cycle(ex_date, record_day):
    assert CorporateAction(ex_date=ex_date).record_day == record_day
