"""Subscription notices, allotment lists, and paying for both."""

from tests.api import Caller
from tests.cast import a_file
from tests.subscriptions import Desk
from tests.warrants.unit_issues import LAST_DAY, Play
from warrants.models import Allotment
from warrants.services.holders import create_holder, own_holder
from warrants.services.merging import merge_holders

TODAY = "2025-06-16"


def test_a_notice_is_entered_paid_refunded_and_annulled(cast):
    desk, api = Desk(cast), Caller(cast)
    form = {"series": desk.series.pk, "holder": desk.holder("Alva", 100).pk, "received_on": TODAY}
    notice = api.post("subscriptions/", **form, shares=60, agent_reference="A-1")
    address = f"subscriptions/{notice['id']}/"
    money = {"ocr_reference": notice["balance"]["ocr_reference"], "day": TODAY}

    def owed():
        return api.get(address)["balance"]["owed"]

    assert (notice["warrants"], notice["amount"], notice["state"]) == (
        60,
        "1200.00",
        "received",
    )  # 20 a share
    assert (
        "has 40 that are not reserved"
        in api.fails("post", "subscriptions/", form | {"warrants": 41})[2]["warrants"]
    )
    assert api.list("subscriptions/", is_owing="true", agent_reference="A-1") == [notice]
    for changes in (
        {"amount": 1200.0},
        {"amount": "0.001"},
        {"amount": "0"},
        {"ocr_reference": "1"},
        {"currency": "€"},
    ):
        assert list(api.fails("post", "payments/", money | {"amount": "1"} | changes)[2]) == list(changes)

    euros = api.post("payments/", **money, amount="100", currency="eur", counts_for="1100.50", payer="Alva")
    assert (euros["currency"], euros["credits"][0]["amount"], owed()) == ("EUR", "1100.50", "99.50")
    api.post("payments/", **money, amount="100")
    assert (owed(), api.list("subscriptions/", is_owing="true")) == ("-0.50", [])
    assert api.post("payments/refund/", **money, amount="0.50", reason="Too much")["amount"] == "-0.50"
    assert api.post(f"payments/{euros['id']}/reverse/", reason="Not hers")["reverses"] == euros["id"]
    assert owed() == "1100.50"
    assert len(api.list("payments/", ocr_reference=money["ocr_reference"])) == 4

    assert api.post(f"{address}annul/", reason="Entered twice")["state"] == "annulled"
    anew = api.post("subscriptions/", **form, warrants=100)
    assert api.post(f"subscriptions/{anew['id']}/reject/", reason="Not signed")["state"] == "rejected"
    assert [row["id"] for row in api.list("subscriptions/", state="annulled")] == [notice["id"]]


def test_a_reference_of_another_company_cannot_be_paid(cast):
    reference = Desk(cast).notice(10).payable.reference
    elsewhere = Caller(cast, company=cast.found("Annat AB", "559999-0016", cast.secretary))

    assert elsewhere.fails("post", "payments/", {"ocr_reference": reference, "day": TODAY, "amount": "1"})[
        2
    ] == {"ocr_reference": "The company has no such record."}


def test_a_signed_form_is_for_secretaries(cast):
    address = f"subscriptions/{Desk(cast).notice(10).pk}/form/"
    api, reader = Caller(cast), Caller(cast, "reader")
    first = api.post(address, file=a_file())["form"]

    assert api.fails("post", address, {"file": a_file()})[2] == {"reason": "Give a reason."}
    assert api.post(address, file=a_file(), reason="A clearer copy")["form"] != first
    assert reader.fails("get", f"documents/{first}/content/")[0] == 403
    assert (len(api.list("documents/")), reader.list("documents/")) == (2, [])


def test_an_allotment_list_is_kept_until_the_board_allots(cast):
    play, api = Play(cast, rows=""), Caller(cast)
    alfa, berit = (
        create_holder(user=cast.secretary, company=cast.company, name=name) for name in ("Alfa", "Berit")
    )
    row, other = (
        api.post("allotments/", issue=play.issue.pk, holder=each.pk, max_units=500) for each in (alfa, berit)
    )
    address = f"allotments/{row['id']}/"
    Allotment.objects.get(pk=row["id"]).directors.add(cast.other_director)

    assert api.patch(address, max_units=600) == row | {"max_units": 600}
    assert Allotment.objects.get(pk=row["id"]).directors.get() == cast.other_director
    play.resolve()
    assert list(api.fails("post", f"allotments/{other['id']}/remove/")[2]) == ["reason"]
    assert api.post(f"allotments/{other['id']}/remove/", reason="Withdrew") == {"removed": other["id"]}
    answer = {"subscribed_units": 601, "day": str(LAST_DAY)}
    assert list(api.fails("post", f"{address}subscribe/", answer)[2]) == ["subscribed_units"]
    payment = api.post(f"{address}subscribe/", **answer | {"subscribed_units": 400})["balance"]
    assert payment["owed"] == "1440.00"  # 3.60 a unit
    api.post("payments/", ocr_reference=payment["ocr_reference"], day=TODAY, amount="1000")

    play.allot()
    assert [row["units"] for row in api.list("allotments/", issue=play.issue.pk)] == [400]
    assert api.fails("patch", address, {"max_units": 700, "reason": "More"})[0] == 422
    result = api.get(f"issues/{play.issue.pk}/")["result"]
    figures = ("shares", "warrants", "share_capital", "premium", "owed")
    assert [result[name] for name in figures] == [1200, 800, "120.00", "1320.00", "440.00"]


def test_the_company_cannot_subscribe_under_the_id_of_a_merged_duplicate(cast):
    by = {"user": cast.secretary, "company": cast.company}
    twin = create_holder(**by, name="Prov")
    merge_holders(user=cast.secretary, keep=own_holder(**by), duplicate=twin, reason="The same")
    row = {"issue": Play(cast, rows="").issue.pk, "holder": twin.pk, "max_units": 1}

    assert "ABL 19:1-2" in Caller(cast).fails("post", "allotments/", row)[2]["holder"]
