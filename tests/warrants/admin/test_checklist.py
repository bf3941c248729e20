from datetime import date

from issuers.models import Membership
from issuers.services import companies, people
from tests.warrants.unit_issues import Play
from warrants.admin.checklist import on_the_home_page
from warrants.services import holders, ledger
from warrants.services.notices import write_notice


class Home:
    def __init__(self, user):
        self.user = user


def left_for(user):
    """The buttons of the steps that are left."""
    shown = on_the_home_page(Home(user))
    steps = shown.context["steps"] if shown else []
    return [step.button for step in steps if step.url and not step.is_done]


def test_each_step_follows_from_the_record_and_the_list_then_goes(cast):
    acting = {"user": cast.secretary, "company": cast.company}
    assert left_for(cast.secretary) == ["Add the address", "Add a warrant series", "Upload prices"]
    assert left_for(cast.chair) == left_for(cast.reader) == []

    companies.update_company(**acting, address="Provgatan 1")
    series = cast.series()
    assert left_for(cast.secretary) == ["Import a holder list", "Upload prices"]

    holder = holders.create_holder(**acting, name="Åsa Öberg")
    ledger.issue(user=cast.secretary, series=series, target=holder, warrants=1, day=date(2025, 1, 2))
    assert left_for(cast.secretary) == ["Upload prices"]
    companies.update_company(**acting, market="unlisted")
    assert left_for(cast.secretary) == []

    people.remove_member(user=cast.secretary, membership=Membership.objects.get(user=cast.chair))
    assert left_for(cast.secretary) == ["Invite a director"]
    companies.update_company(**acting, is_public=False)
    assert left_for(cast.secretary) == ["Mark the chair"]


def test_many_clients_take_one_query_and_the_newest_is_shown(cast, django_assert_num_queries):
    for name, number in (("A", "0016"), ("B", "0024"), ("C", "0032")):
        cast.found(name, f"559999-{number}", cast.secretary)

    with django_assert_num_queries(1):
        shown = on_the_home_page(Home(cast.secretary))

    assert shown.context["company"].name == "C"


def test_holders_who_will_come_from_an_issue_are_not_asked_for_as_a_list(cast):
    Play(cast)

    assert left_for(cast.secretary) == ["Add the address", "Open the issue", "Upload prices"]


def test_a_companys_undated_drafts_share_one_task(cast):
    series, client = cast.series(), cast.client(cast.secretary)
    holder = holders.create_holder(user=cast.secretary, company=cast.company, name="Åsa Öberg")
    ledger.issue(user=cast.secretary, series=series, target=holder, warrants=1, day=date(2025, 1, 2))
    for subject in ("One", "Two"):
        write_notice(user=cast.secretary, series=series, wording={"sv": {"subject": subject, "text": "Hej."}})

    (task,) = client.get("/admin/").context["tasks"]

    assert task.title == "2 notices to holders are drafted"
    assert client.get(task.url).text.count(">Draft</span>") == 2
