from collections import Counter
from datetime import UTC, datetime
from fractions import Fraction

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from issuers.admin import decisions
from issuers.admin.kit import ListAdmin
from issuers.admin.kit.sections import tasks_for
from issuers.models import Stance
from issuers.services import voting
from issuers.services.api_tokens import create_token
from issuers.services.jobs import run_due
from tests.firm import Firm, in_days, main_pages, main_series
from warrants.admin.subscription_states import count_states
from warrants.models import Deadline, Dispatch
from warrants.services.feeds import create_address
from warrants.services.holders import update_holder
from warrants.services.notice_progress import counts_of
from warrants.services.payments import record_payment

MOST_QUERIES = {
    "home": 50,
    "series": 70,
    "register": 15,
    "holder search, full name": 12,
    "holder search, commonest surname": 12,
    "holder search, identity number": 12,
    "holder search, in the register": 17,
    "notices, the list": 8,
    "notices, one sent to all": 23,
    "notices of subscription": 24,
    "API holdings": 15,
    "calendar feed": 8,
}


@pytest.fixture
def firm(db, time_machine):
    time_machine.move_to(datetime(2025, 6, 16, 12, tzinfo=UTC))
    return Firm()


def test_the_main_pages_ask_no_more_of_the_database_as_the_data_grows(firm):
    client = Client()
    client.force_login(firm.user)

    def counts_after_growing():
        firm.grow(100, 3, per_client=1)
        company = main_series().company
        update_holder(
            user=firm.user,
            holder=company.holder_set.exclude(name__contains="Provlöf").latest("pk"),
            name="Per Andersson",
        )
        token = create_token(user=firm.user, company=company, name=f"Token {company.holder_set.count()}")
        counts = {}
        for name, url in (main_pages() | {"calendar feed": create_address(user=firm.user)}).items():
            with CaptureQueriesContext(connection) as queries:
                response = client.get(url, headers={"Authorization": f"Bearer {token.secret}"})
            assert response.status_code == 200, name
            counts[name] = len(queries)
        return counts

    before, after = counts_after_growing(), counts_after_growing()

    assert after == before
    assert {name: count for name, count in after.items() if count > MOST_QUERIES[name]} == {}


def test_the_home_page_puts_a_directors_own_votes_before_the_matters_that_it_leaves_out(firm, monkeypatch):
    monkeypatch.setattr(decisions, "MOST_TASKS", 1)
    chair, company = firm.directors[0], firm.company()
    firm.series(company)
    firm.series(company)
    firm.bonus_issue(company)
    run_due()
    newer, older = company.boarddecision_set.all()

    def offered():
        return [task.url for task in tasks_for(chair)]

    the_rest = reverse("admin:issuers_boarddecision_changelist") + "?state__exact=open"
    assert offered() == [newer.get_absolute_url(), the_rest]
    voting.vote(user=chair, decision=newer, stance=Stance.APPROVE)
    assert offered() == [older.get_absolute_url(), the_rest]
    client = Client()
    client.force_login(chair)
    assert len(client.get(the_rest).context["rows"]) == 2


def test_counts_and_pages_that_take_a_short_cut_are_those_of_the_rows(firm, monkeypatch):
    monkeypatch.setattr(ListAdmin, "list_per_page", 4)
    client = Client()
    client.force_login(firm.user)
    series = firm.series(firm.company())
    people = firm.add_holders(series, 10)
    firm.add_subscriptions(series, people)
    firm.add_given_notice(series)
    deliveries = Dispatch.objects.get().deliveries
    deliveries.filter(number__in=(2, 3)).update(state="mailed")
    deliveries.filter(number=10).update(state="unreachable")
    overpaid = series.subscriptions.get(number=1).payable
    record_payment(user=firm.user, payable=overpaid, day=in_days(0), amount=Fraction(1), payer="")

    assert counts_of(Dispatch.objects.get()) == {"posted": 7, "mailed": 2, "unreachable": 1}
    assert +Counter(count_states(series.subscriptions.all())) == {
        **{"all": 10, "registered": 5, "executed": 1, "allotted": 1, "paid": 2, "received": 1},
        **{"unpaid": 1, "refund": 1},
    }

    def second_page(model, query=""):
        shown = client.get(reverse(f"admin:warrants_{model}_changelist") + f"?p=2{query}").context
        return shown["paging"].paginator.count, [url for url, _cells in shown["rows"]]

    notices = [series.subscriptions.get(number=number) for number in (6, 5, 4, 3)]
    assert second_page("subscription") == (10, [each.get_absolute_url() for each in notices])
    for holder, letter in zip(people, "JIHGFEDCB", strict=False):
        update_holder(user=firm.user, holder=holder, name=f"{letter} Provsson")
    assert second_page("holder", "&q=provsson") == (9, [each.get_absolute_url() for each in people[4:0:-1]])

    other = firm.company()
    menu = client.get(reverse("admin:warrants_holder_changelist") + f"?q=provsson&company={other.pk}").text
    assert "Bolag: Provbolag 2 AB" in menu
    assert f'<a href="?q=provsson&amp;company={series.company_id}">Provbolag 1 AB</a>' in menu


def test_the_calendar_feed_takes_more_series_than_sqlite_takes_conditions(firm):
    first = firm.series(firm.company())
    run_due()
    deadline = Deadline.objects.filter(series=first).last()
    Deadline.objects.all().delete()

    def copies(record, changes):
        columns = type(record)._meta.concrete_fields[1:]
        values = {column.attname: getattr(record, column.attname) for column in columns}
        return type(record).objects.bulk_create(type(record)(**values | change) for change in changes)

    series = copies(first, [{"name": f"Series {number}"} for number in range(1001)])
    copies(deadline, [{"series_id": each.pk} for each in series])

    assert Client().get(create_address(user=firm.user)).content.count(b"BEGIN:VEVENT") == 1001
