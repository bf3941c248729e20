import io
from datetime import date
from fractions import Fraction as F

import pypdfium2
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from issuers.admin.kit import site
from issuers.admin.kit.sections import tasks_for
from issuers.models.base import page_url
from tests.pages import problems, send, submit
from tests.warrants.unit_issues import DUE, Play
from warrants.admin.issue_downloads import IssueDocument
from warrants.services import allotments, claims, issue_decisions, issues
from warrants.services.holders import create_holder

ODD = "Namn;Personnummer;Antal units\n=Åsa #panic() <b>*Berg*;19121212-1212;600\nDirector;;400\n"


def paper(client, record, name, language="en"):
    response = client.get(page_url(record, name), {"language": language})
    pages = pypdfium2.PdfDocument(response.content)
    return " ".join(" ".join(sheet.get_textpage().get_text_range() for sheet in pages).split())


def test_every_page_opens_at_every_stage_and_says_what_is_next(cast):
    play, client = Play(cast, pays_by="both"), cast.client(cast.secretary)
    claim = play.claim(0, 100)
    records = [play.issue, play.rows[0], play.rows[0].payable, claim, play.issue.parts.get()]

    def next_step():
        for name, (_route, view) in site.pages.items():
            for record in records:
                if view.model is type(record) and not issubclass(view, IssueDocument):
                    assert client.get(page_url(record, name.split("_", 2)[2])).status_code in (200, 302), name
        step = client.get(play.issue.get_absolute_url()).context["next"]
        return step and step.title

    assert next_step() == "Have the issue resolved"
    play.resolve().subscribe()
    assert next_step() == "Put the allotment to the board"
    play.allot()
    assert next_step() == "Record the payments"
    assert [(task.title, task.due) for task in tasks_for(cast.secretary)] == [("Record the payments", DUE)]
    play.file()
    issues.record_lapse(**play.by, day=DUE, reason="Refused")
    assert next_step() == "Refund the subscribers"


def test_a_missed_deadline_shows_on_the_home_page(cast):
    Play(cast).resolve()
    cast.go_to(date(2025, 12, 3))
    assert [(task.title, task.tone) for task in tasks_for(cast.secretary)] == [
        ("The filing deadline has passed", "bad")
    ]


def test_the_documents(cast):
    play, client = Play(cast, ODD, pays_by="both", set_off_cap=F(90)), cast.client(cast.secretary)
    play.claim(0, 100)
    assert client.get(page_url(play.issue, "data_sheet")).status_code == 302
    play.to_payment()
    claims.set_off(user=play.user, row=play.rows[0], claim=play.issue.claims.get(), amount=F(90), day=DUE)
    play.file()
    resolution = [
        "at most 300.00 SEK, through at most 3 000 new shares",
        "rise by at most 200.00 SEK",
        "price per share is 1.20 SEK",
        "2026-06-01 up to and including 2026-06-30, at 20.00 SEK",
        "by 2025-06-12",
        "Money is needed at once.",
        "unrestricted share premium reserve",
        "carries dividends",
    ]
    for name, expected in {
        "resolution": [*resolution, "nine tenths", "0.50 %"],
        "subscription_list": [*resolution, "19121212-1212"],
        "annex": ["=Åsa #panic() <b>*Berg* 600 2 160.00", "Total 1 000 3 600.00"],
        "set_off_statement": ["19121212-1212", "Loan 100.00 100.00", "At most 90.00 SEK"],
        "contract_notes": [
            "1 800 shares and 1 200 warrants",
            "Set off 90.00",
            play.rows[1].payable.reference,
        ],
        "data_sheet": ["Paid in cash 3 510.00", "Paid by set-off 90.00", "2025-12-02", "16:2 and 16:8"],
    }.items():
        text = paper(client, play.issue, name)
        assert [part for part in expected if part not in text] == []
    swedish = paper(client, play.issue, "annex", "sv")
    assert "Totalt 1 000 3 600,00" in swedish
    assert "1212" not in swedish


def test_exports_keep_text_and_mask_numbers_for_a_reader(cast):
    play = Play(cast, ODD).to_payment()
    url = page_url(play.issue, "export")
    csv = cast.client(cast.reader).get(url, {"format": "csv"}).getvalue().decode()
    assert '"\'=Åsa #panic() <b>*Berg*";"19121212-****"' in csv
    book = CalamineWorkbook.from_filelike(io.BytesIO(cast.client(cast.secretary).get(url).getvalue()))
    row = book.get_sheet_by_index(0).to_python()[1]
    assert (row[1], row[7:10], row[-1]) == ("19121212-1212", [600, 1800, 1200], 2160)


def test_a_pasted_namesake_is_confirmed(cast):
    known = create_holder(user=cast.secretary, company=cast.company, name="Berit Berg")
    play, client = Play(cast, "Carl Cederlund 5"), cast.client(cast.secretary)
    preview = client.get(submit(client, play.issue, "import_list", text="Berit Berg 1 000").url)
    assert "Say whether Berit Berg" in str(problems(send(client, preview, mode="replace")))
    send(client, preview, mode="replace", row_1=known.pk)
    assert [(row.holder, row.max_units) for row in play.rows] == [(known, 1000)]


def test_the_forms_of_a_row_and_the_boards_pages(cast):
    play, client = Play(cast, pays_by="both"), cast.client(cast.secretary)

    def do(record, page, **values):
        response = submit(client, record, page, **values)
        assert response.status_code == 302, problems(response)
        return client.get(response.url).content.decode()

    do(play.issue, "edit", max_units="1 010")
    do(play.issue, "add_row", holder="", name="Doris Dahl", max_units="10", directors=[cast.director.pk])
    do(play.issue, "add_claim", holder="Doris Dahl", basis="Fee", amount="30")
    play.resolve()
    do(play.rows[3], "edit", holder="Doris Dahl", directors=[], reason="Another Doris")
    assert "2025-06-05 → 2025-06-09" in do(play.issue, "extend", last_day="2025-06-09", reason="Slow")
    do(play.rows[0], "subscribe", subscribed_units="500")
    play.subscribe().allot()
    do(play.rows[3], "set_off")
    do(play.rows[2].payable, "pay", amount="400")
    do(play.rows[2].payable, "refund", reason="Too much")
    assert [row.owed for row in play.rows] == [1800, 1080, 0, 6]
    assert "2 / 10" in do(play.rows[3], "forfeit", demanded_on="2025-06-13")
    play.carry(cast.open_decision())
    assert "7.20" in do(play.issue, "take_over", holder="Berit Berg", due="2025-06-30")
    assert "Another Doris" in client.get(page_url(play.issue, "history")).content.decode()


def test_pages_take_no_more_queries_for_a_longer_list(cast):
    client = cast.client(cast.secretary)

    def queries(rows):
        names = "\n".join(f"Tecknare {chr(65 + n)}{'x' * rows} 1" for n in range(rows))
        play = Play(cast, names, name=f"Of {rows}").resolve().subscribe()
        decision = issue_decisions.propose_allotment(**play.by)
        play.carry(decision)
        issue = play.issue
        with CaptureQueriesContext(connection) as captured:
            for url in (page_url(issue), page_url(issue, "list"), page_url(decision)):
                assert client.get(url).status_code == 200
        return len(captured)

    assert queries(2) == queries(20)


def test_an_allotment_that_can_get_no_quorum_is_decided_elsewhere(cast):
    play, client = Play(cast, "Alfa AB 600\nDirector 400").resolve().subscribe(), cast.client(cast.secretary)
    decided = {"day": "2025-06-09", "decided_by": "General meeting, item 7"}
    assert "the board decides" in str(problems(submit(client, play.issue, "record_allotment", **decided)))

    row = play.rows[0]
    allotments.update_row(
        user=play.user, row=row, holder=row.holder, max_units=600, directors=[cast.chair], reason="Its chair"
    )
    way_on = page_url(play.issue, "record_allotment")
    assert way_on in client.get(page_url(play.issue, "allot")).text
    hopeless = issue_decisions.propose_allotment(**play.by)
    assert client.get(play.issue.get_absolute_url()).context["next"].url == way_on
    too_early = decided | {"day": "2025-06-04"}
    assert "day" in problems(submit(client, play.issue, "record_allotment", **too_early))
    assert not problems(submit(client, play.issue, "record_allotment", **decided))

    hopeless.refresh_from_db()
    assert hopeless.state == "void"
    assert [(row.units, row.owed) for row in play.rows] == [(600, 2160), (400, 1440)]
    play.file()
    assert decided["decided_by"] in client.get(play.issue.get_absolute_url()).text
    sheet = paper(client, play.issue, "data_sheet")
    assert decided["decided_by"] in sheet
    assert "Allotted by the board" not in sheet
