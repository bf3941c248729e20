"""The company, its events and its documents."""

import hashlib
from datetime import date
from fractions import Fraction

from django.db.models import QuerySet

from issuers.models import CorporateAction, Document
from issuers.services import documents
from issuers.services.capital import Holding, record_capital
from tests.api import Caller, logged
from tests.cast import a_file

RIGHTS_ISSUE = {
    "kind": "rights_issue",
    "ex_date": "2025-06-18",
    "period_start": "2025-06-24",
    "period_end": "2025-07-04",
    "shares_before": 1_000_000,
    "max_new_shares": 500_000,
    "issue_price": "10/3",
}


def test_the_capital_is_that_of_the_day(cast):
    record_capital(
        user=cast.secretary, company=cast.company, day=date(2025, 3, 3), share_capital=Fraction(100_000),
        holdings={cast.share_class: Holding(300_000, 5)},
    )  # fmt: skip
    api = Caller(cast, "reader")

    def capital(**query):
        return api.get(f"companies/{cast.company.pk}/", **query)["capital"]

    assert (capital()["quota_value"], capital()["treasury_shares"]) == ("1/3", 5)
    assert capital(as_of="2025-03-02")["quota_value"] == "0.10"
    assert capital(as_of="2019-12-31") is None
    assert api.list("companies/")[0]["share_classes"][0]["security"] == cast.share.pk


def test_an_event_is_recorded_corrected_cancelled_and_reinstated(cast):
    api = Caller(cast)
    event = api.post("events/", **RIGHTS_ISSUE, right_is_traded=True)
    address = f"events/{event['id']}/"

    assert event.items() >= RIGHTS_ISSUE.items()
    assert api.get(f"securities/{event['right']}/")["kind"] == "right"
    assert "already been recorded" in api.fails("post", "events/", RIGHTS_ISSUE)[2][None]
    assert api.fails("patch", address, {"issue_price": "4"}) == (422, "refused", {"reason": "Give a reason."})
    assert api.patch(address, issue_price="4", reason="Mistyped") == event | {"issue_price": "4.00"}
    assert CorporateAction.history.first().history_change_reason == "Mistyped"
    assert api.post(f"{address}cancel/", reason="Called off")["is_cancelled"]
    assert [len(api.list("events/", is_cancelled=flag)) for flag in ("true", "false")] == [1, 0]
    assert not api.post(f"{address}reinstate/", reason="On again")["is_cancelled"]
    assert [len(api.list("events/", last_day=day)) for day in ("2025-06-17", "2025-06-18")] == [0, 1]


def test_an_event_takes_the_keys_of_its_kind_and_a_valuation_of_its_own_company(cast):
    api, outsider = Caller(cast), cast.outsider()
    theirs = documents.attach(user=outsider, company=outsider.membership_set.get().company, file=a_file())
    valued = RIGHTS_ISSUE | {"average": "12", "valued_by": "A valuer"}

    def problems(**changes):
        return api.fails("post", "events/", valued | changes)[2]

    assert problems(amount="1") == {"amount": "This kind of event has no such key."}
    assert problems(period_end=None) == {"period_end": "This kind of event needs a value here."}
    assert problems() == {"valuation": "Attach the valuation."}
    assert (
        problems(valuation=theirs.pk)
        == problems(valuation=10**9)
        == {"valuation": "The company has no such record."}
    )
    ours = api.post("documents/", file=a_file())["id"]
    assert api.post("events/", **valued, valuation=ours)["valuation"] == ours


def test_a_document_comes_back_as_an_attachment_and_the_download_is_logged(cast):
    api, reader, content = Caller(cast), Caller(cast, "reader", name="Archive"), b"<script>1</script>"
    document = api.post("documents/", file=a_file("värde.html", content))
    address = f"documents/{document['id']}/content/"

    assert reader.list("documents/", sha256=hashlib.sha256(content).hexdigest()) == [document]
    response = reader.ask("get", address, headers={"Accept": "application/octet-stream"})
    assert (response.getvalue(), response["Content-Disposition"][:10]) == (content, "attachment")
    assert logged(cast.company, "download") == [
        "Sara Secretary downloaded the document värde.html. Through the API, with the token “Archive”."
    ]
    assert list(api.fails("post", "documents/", {"file": a_file(content=b"")})[2]) == ["file"]
    QuerySet(Document).update(file="")  # as anonymising leaves it
    assert reader.fails("get", address)[:2] == (410, "deleted")


def test_an_imported_list_is_for_a_secretarys_token_though_a_secretary_made_the_readers(cast):
    upload = documents.begin_import(user=cast.secretary, company=cast.company, target="/", file=a_file())
    paths = [f"documents/{upload.document.pk}/{more}" for more in ("", "content/")]

    for role, status, listed in (("secretary", 200, 1), ("reader", 403, 0)):
        api = Caller(cast, role)
        answers = [api.ask("get", path) for path in paths]
        assert [answer.status_code for answer in answers] == [status, status]
        assert answers[1].getvalue()
        assert len(api.list("documents/")) == listed
