from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from issuers.admin import decisions
from issuers.admin.kit.sections import tasks_for
from issuers.models import Stance
from issuers.services import voting
from issuers.services.api_tokens import create_token
from issuers.services.jobs import run_due
from tests.firm import Firm, main_pages, main_series
from warrants.services.feeds import create_address
from warrants.services.holders import update_holder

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


def test_the_main_pages_ask_no_more_of_the_database_as_the_data_grows(db):
    firm, client = Firm(), Client()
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


def test_the_home_page_puts_a_directors_own_votes_before_the_matters_that_it_leaves_out(db, monkeypatch):
    monkeypatch.setattr(decisions, "MOST_TASKS", 1)
    firm = Firm()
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
