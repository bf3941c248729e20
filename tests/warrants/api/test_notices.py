"""Notices to holders, and deadlines."""

from datetime import date

from tests.api import Caller
from tests.notices import WORDING, Office
from tests.subscriptions import Desk
from warrants.services.notices import write_notice


def test_a_sent_notice_has_its_text_and_its_recipients(cast):
    office, api = Office(cast), Caller(cast, "reader")
    alva, _bo = office.person("Alva"), office.person("Bo", 5)
    notice = write_notice(**office.acting, wording=WORDING)
    address = f"notices/{notice.pk}/"

    assert (api.get(address)["sent"], api.list(f"{address}deliveries/")) == (None, [])
    office.send(notice)
    (sent,) = api.list("notices/", state="sent", series=office.series.pk)
    assert (sent["sent"]["channel"], sent["sent"]["content"]["text"]) == ("letter", f"On {office.series}.")
    assert (
        api.ask("get", address, headers={"Accept-Language": "sv"}).json()["sent"]["content"]["subject"]
        == "Hej"
    )
    (delivery,) = api.list(f"{address}deliveries/", holder=alva.pk)
    assert (delivery["name"], delivery["warrants"], delivery["state"]) == ("Alva", 100, "to_post")


def test_deadlines_are_listed_and_only_one_that_no_record_shows_is_ticked_off(cast):
    api = Caller(cast)
    Desk(cast).rights_issue(resolved=date(2025, 6, 13))
    cast.work()
    rows = api.list("deadlines/", is_open="true")
    by_hand, by_record = (
        next(row for row in rows if row["is_ticked_by_hand"] == flag) for flag in (True, False)
    )

    assert api.fails("post", f"deadlines/{by_record['id']}/tick-off/")[0] == 422
    ticked = api.post(f"deadlines/{by_hand['id']}/tick-off/", remark="Done by the agent")
    assert (ticked["is_open"], ticked["remark"]) == (False, "Done by the agent")
    assert ticked in api.list("deadlines/", is_open="false", first_day=ticked["day"], last_day=ticked["day"])
    assert len(api.list("deadlines/", is_open="true")) == len(rows) - 1
