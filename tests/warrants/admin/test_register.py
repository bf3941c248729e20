import io
from datetime import date
from fractions import Fraction

import pypdfium2
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from python_calamine import CalamineWorkbook

from issuers.models import Job
from issuers.models.base import page_url
from issuers.services.jobs import run_due
from tests.register import FEB, JAN, Register, person_number
from warrants.admin import register_papers
from warrants.models.ledger import Kind
from warrants.services import certificates, holder_lists, holders, ledger, pledges
from warrants.services.posting import Entry

NUMBER = "19121212-1212"
HOLDERS = "admin:warrants_holder_changelist"


@pytest.fixture
def register(cast):
    return Register(cast)


@pytest.fixture
def secretary(cast):
    return cast.client(cast.secretary)


def text_of(response):
    assert response.status_code == 200
    content = response.getvalue()
    if content.startswith(b"%PDF"):
        content = " ".join(
            page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content)
        ).encode()
    return " ".join(content.decode().split())


def test_a_reader_never_sees_a_whole_personal_number(register, cast, secretary):
    ann, series = register.holder("Ann", 100, identity_number=NUMBER), register.series
    reader = cast.client(cast.reader)
    exports = [
        page_url(series, "register_export"),
        page_url(series, "movements_export"),
        page_url(cast.company, "holders_export"),
    ]
    for url in [
        reverse(HOLDERS),
        *(page_url(ann, name) for name in ("change", "history", "extract")),
        *(page_url(series, name) for name in ("change", "register", "extract")),
        *(f"{url}?format=csv" for url in exports),
    ]:
        text = text_of(reader.get(url))
        assert "19121212-****" in text and NUMBER not in text, url
    assert reader.get(reverse(HOLDERS), {"identity_number__endswith": "2"}).status_code == 400
    assert NUMBER in text_of(secretary.get(ann.get_absolute_url()))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_full_export_reads_back_as_the_same_register(register, secretary, ending):
    register.holder("Åsa", 100, identity_number=NUMBER, address="Gatan 1", postcode="999 99", language="en")
    register.holder("Bank Ltd", 50, foreign_id="X-1", country="GB", is_nominee=True)
    file = io.BytesIO(
        secretary.get(page_url(register.series, "register_full_export"), {"format": ending}).getvalue()
    )
    file.name = f"register.{ending}"
    sent = {"file": file, "day": "2025-06-16"}
    preview = secretary.post(page_url(register.series, "import_holders"), sent, follow=True)
    assert "already agrees" in text_of(preview)


def test_names_stay_text_in_pages_documents_and_spreadsheets(register, secretary):
    name = "=1+1 <b>#panic()</b>"
    holder = register.holder(name, 10)
    (paper,) = certificates.certify_all(**register.acting)
    assert "<b>" not in text_of(secretary.get(holder.get_absolute_url()))
    assert name in text_of(secretary.get(page_url(paper, "paper")))
    content = secretary.get(page_url(register.series, "register_export")).getvalue()
    assert CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()[1][0] == name


def test_documents_are_in_the_holders_language_unless_another_is_picked(register, secretary, monkeypatch):
    ann, bo = register.holder("Ann", 1500), register.holder("Secret Buyer")
    (old,) = certificates.certify_all(**register.acting)
    register.transfer(ann, bo, 300, FEB)
    new = ann.certificates.get(ended_on=None)

    swedish, english = (
        text_of(secretary.get(page_url(new, "paper"), query)) for query in ({}, {"language": "en"})
    )
    assert (
        "Teckningsoptionsbevis" in swedish and "1 200 teckningsoptioner" in swedish and "20,00 SEK" in swedish
    )
    assert len(pypdfium2.PdfDocument(secretary.get(page_url(new, "paper")).content)) == 1
    assert "Replaces no. 1" in english and "at least half of the directors" in english
    assert "No longer valid" in text_of(secretary.get(page_url(old, "paper"), {"language": "en"}))
    extract = text_of(secretary.get(page_url(ann, "extract"), {"language": "en"}))
    assert "Transfer −300" in extract and "Secret Buyer" not in extract
    assert "Secret Buyer" not in text_of(secretary.get(page_url(register.series, "extract"), {"day": JAN}))

    monkeypatch.setattr(register_papers, "MOST_ROWS", 1)
    assert "to Excel instead" in text_of(secretary.get(page_url(register.series, "extract"), follow=True))


def test_a_holder_is_picked_by_typing_and_never_guessed(register, cast, secretary):
    first, _namesake = register.holder("Ann Berg", identity_number=NUMBER), register.holder("Berg, Ann")
    outsider = cast.outsider()
    stranger = holders.create_holder(
        user=outsider, company=outsider.memberships.get().company, name="Ann Berg"
    )

    def send(target, **more):
        sent = {
            "kind": "issue",
            "day": "2025-06-01",
            "warrants": "1 000",
            "target": target,
            "source": "hidden",
        }
        return secretary.post(page_url(register.series, "new_movement"), sent | more)

    assert "Several holders are called" in text_of(send("ann berg", target_chosen=stranger.pk))
    assert "Tick the right one, or type more" in text_of(send("ber"))
    assert "No holder matches" in text_of(send("Cy", target_chosen=first.pk))
    assert "check digit" in text_of(send("", new_name="Cy", identity_number="19121212-1213"))
    assert register.held() == {}
    send("ber", target_chosen=first.pk)
    send("191212121212")
    assert register.held() == {"Ann Berg": 2000}
    suggested = secretary.get(page_url(cast.company, "find_holder"), {"q": "ann"}).json()["holders"]
    assert [one["label"] for one in suggested] == ["Ann Berg · 19121212-****", "Berg, Ann"]


def test_a_long_list_shows_progress_and_then_a_failure_or_the_result(register, secretary, monkeypatch):
    monkeypatch.setattr(holder_lists, "SHORT_FILE_BYTES", 0)
    sent = {"text": "Namn\tAntal\nAnn\t100", "day": "2025-03-10"}
    url = secretary.post(page_url(register.series, "import_holders"), sent)["Location"]
    assert "data-reload" in text_of(secretary.get(url))
    job = Job.objects.filter(kind=holder_lists.JOB)
    job.update(state="failed", error="Out of disk.")
    assert "Out of disk." in (text := text_of(secretary.get(url))) and "data-reload" not in text
    job.update(state="waiting")
    run_due()
    assert "Posting the differences" in text_of(secretary.post(url, follow=True))
    run_due()
    assert "has been posted" in text_of(secretary.get(url, follow=True))
    assert register.held() == {"Ann": 100}


def test_deemed_shares_are_rounded_down_for_each_holder(cast, secretary):
    register = Register(cast, {"shares_per_warrant": "2/3"})
    ann, bo = register.holder("Ann", 100), register.holder("Bo", 200)
    register.holder("Own", 900, is_own=True)
    register.transfer(bo, ann, 200, date(2025, 5, 7))  # after the record date
    action = cast.event(
        "rights_issue", date(2025, 5, 5), resolved=date(2025, 4, 28), holders_participate=True,
        period_start=date(2025, 5, 8), period_end=date(2025, 5, 22),
        shares_before=1_000_000, max_new_shares=100_000, issue_price=Fraction(5),
    )  # fmt: skip

    # 100 x 2/3 = 66.7 and 200 x 2/3 = 133.3, so 199 in all and not 200.
    for url in (
        action.get_absolute_url(),
        cast.open_decision().get_absolute_url(),
        page_url(action, "deemed_shares"),
    ):
        assert '<td class="figure">300</td><td class="figure">199</td>' in text_of(secretary.get(url))
    lines = secretary.get(page_url(action, "deemed_shares_export"), {"format": "csv"}).getvalue().splitlines()
    assert [line.split(b";")[-1] for line in lines[1:]] == [b"133", b"66"]


def test_query_counts_do_not_grow_with_the_register(register, cast, secretary):
    series, ann = register.series, register.holder("Ann", 5000)
    tabs = (
        "change",
        "register",
        "movements",
        "certificates",
        "pledges",
        "register_export",
        "movements_export",
    )
    urls = [reverse(HOLDERS), f"{reverse(HOLDERS)}?q=holder", ann.get_absolute_url()]
    urls += [*(page_url(series, name) for name in tabs), f"{page_url(series, 'register')}?day={JAN}&q=a"]

    def counts_after_adding(numbers):
        rows = [{"name": f"Holder {index}", "identity_number": person_number(index)} for index in numbers]
        added = holders.create_holders(user=register.user, company=cast.company, rows=rows)
        ledger.post(**register.acting, entries=[Entry(Kind.TRANSFER, FEB, 10, ann, one) for one in added])
        ledger.issue(**register.acting, target=added[0], warrants=1, day=FEB)
        certificates.certify_all(**register.acting)
        for holder in (ann, *added[:3]):
            pledges.record_pledge(
                **register.acting, holder=holder, warrants=1, pledged_on=FEB, pledgee="Bank"
            )
        counts = []
        for url in urls:
            with CaptureQueriesContext(connection) as queries:
                assert secretary.get(url).getvalue()
            counts.append(len(queries))
        return counts

    assert counts_after_adding(range(2)) == counts_after_adding(range(2, 70))
