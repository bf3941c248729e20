"""From an uploaded terms document to a series, its passages, and the comparison of two series."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models import Document
from issuers.models.base import page_url
from tests.cast import a_file, preset_terms
from tests.pages import send
from tests.warrants.readers.terms import files
from tests.warrants.readers.terms.sample import LEASE, TERMS, TEXT
from tests.warrants.unit_issues import Play
from warrants.models import Series, TermsDocument
from warrants.rules.terms import Terms
from warrants.services import terms_documents as service
from warrants.services.series import correct_series, create_series

# What the sample does not say, and the secretary therefore has to.
ANSWERS = {
    "issued_on": "2025-03-01",
    "strike__earlier_events": "recalculate_bounds",
    "recalculation__warrant_right": "traded",
    "recalculation__offer_right": "entered",
    "recalculation__unlisted_dividend": "formula",
    "recalculation__voluntary_redemption": "never",
    "recalculation__buy_back": "never",
    "recalculation__demerger_threshold": "none",
    "recalculation__unlisted_valuer": "board",
    "exercise__leftover": "unstated",
    "exercise__during_reconstruction": "continues",
    "cut_offs__during_reduction": "held",
    "merger__stops_at": "resolution",
    "demerger__stops_at": "resolution",
    "notices__pledgees": "never",
    "checked": "on",
}


def upload(cast, content=None):
    client = cast.client(cast.secretary)
    file = a_file("villkor.txt", content or TEXT.encode())
    return client, client.post(page_url(cast.company, "read_terms"), {"file": file}, follow=True)


def set_up(cast):
    send(*upload(cast), **ANSWERS)
    return Series.objects.get()


def test_nothing_is_in_force_and_no_default_stands_in_until_the_secretary_has_answered(cast):
    client, shown = upload(cast)
    assert "Den grundas på den del som överskrider sex (6) procent" in shown.text
    assert "divides by the strike" in shown.text
    assert set(send(client, shown).context["form"].errors) == set(ANSWERS)
    assert not Series.objects.exists()


def test_a_document_read_inside_an_issue_gives_its_unit_the_series_and_leads_back(cast):
    issue, client = Play(cast).issue, cast.client(cast.secretary)
    from_document = client.get(page_url(issue, "new_series")).context["choices"][0]["url"]
    shown = client.post(from_document, {"file": a_file("villkor.txt", TEXT.encode())}, follow=True)

    answer = send(client, shown, **ANSWERS, per_unit="3")

    part = issue.parts.get(series__name="TO 6")
    assert answer.url == issue.get_absolute_url()
    assert (part.per_unit, part.series.max_warrants) == (3, 3 * issue.max_units)
    assert part.series.issued_on == issue.resolved_on


def test_the_confirmed_series_has_what_was_read_and_what_was_typed(cast):
    client, shown = upload(cast)
    send(client, shown, **ANSWERS, recalculation__dividend_base_percent="12")
    series = Series.objects.get()
    version, read = series.versions.get(), Terms.parse(TERMS)
    terms = version.terms
    assert (series.name, series.max_warrants, version.document.read()) == ("TO 6", 1_200_000, TEXT.encode())
    assert (terms.clauses, terms.liquidation, terms.strike.period) == (
        read.clauses,
        read.liquidation,
        read.strike.period,
    )
    assert (terms.recalculation.dividend_base_percent, terms.recalculation.buy_back) == (12, "never")
    assert not terms.recalculation.currency_clause and terms.net_strike is None
    assert TermsDocument.objects.get().confirmed_by == cast.secretary
    assert client.get(shown.wsgi_request.path).url == series.get_absolute_url()


def test_an_empty_rounding_has_to_be_meant(cast):
    client, shown = upload(cast, TEXT.replace("nedåt till tre decimaler", "inte").encode())
    assert list(send(client, shown, **ANSWERS).context["form"].errors) == ["recalculation__ratio_step"]
    send(client, shown, **ANSWERS, no__recalculation__ratio_step="on")
    assert Series.objects.get().versions.get().terms.recalculation.ratio_step is None


def test_a_value_cannot_be_both_given_and_absent(cast):
    client, shown = upload(cast, TEXT.replace(" och högst 9 kronor", "").encode())
    refused = send(client, shown, **ANSWERS, no__strike__cap="on", strike__cap="9")
    assert list(refused.context["form"].errors) == ["strike__cap"]


def test_two_values_are_both_shown_and_neither_is_filled_in(cast):
    client, shown = upload(cast, TEXT.replace("fyra (4) bankdagar", "fyra (14) bankdagar").encode())
    assert "4 bank days" in shown.text and "14 bank days" in shown.text
    assert list(send(client, shown, **ANSWERS).context["form"].errors) == ["exercise__payment_within"]


@pytest.mark.parametrize(
    ("content", "message"), [(LEASE.encode, "does not look like"), (files.scan, "probably a scan")]
)
def test_a_file_that_gives_no_terms_is_refused_and_not_kept(cast, content, message):
    _client, shown = upload(cast, content())
    assert message in shown.context["form"].errors["file"][0]
    assert not TermsDocument.objects.exists() and not Document.objects.exists()


def test_a_document_gives_one_series_and_only_to_a_secretary(cast):
    series = set_up(cast)
    again = {"terms_document": TermsDocument.objects.get(), "terms": preset_terms()}
    with pytest.raises(PermissionDenied):
        service.confirm(user=cast.director, **again)
    with pytest.raises(Refusal, match="already been set up"):
        service.confirm(user=cast.secretary, **again)
    assert list(Series.objects.all()) == [series]


def test_a_director_opens_the_clause_from_a_recalculation(cast):
    set_up(cast)
    cast.event(
        "split",
        date(2025, 6, 2),
        record_date=date(2025, 6, 3),
        shares_before=1_000_000,
        shares_after=2_000_000,
    )
    client = cast.client(cast.director)
    address = TermsDocument.objects.get().get_absolute_url() + "?clause=%C2%A7%203%20B"
    assert f'href="{address}"' in client.get(cast.open_decision().get_absolute_url()).text
    passage = client.get(address).text
    assert (
        "Vid sammanläggning eller uppdelning" in passage and "Genomför bolaget en fondemission" not in passage
    )


def test_a_reference_opens_its_subclauses_and_an_unknown_one_the_whole_text(cast):
    client, _shown = upload(cast, TEXT.replace("brev eller", "<SCRIPT>x</SCRIPT> brev eller").encode())
    record = TermsDocument.objects.get()
    cited = service.cited_clauses(record, "3 § b, §4")
    assert [clause["number"] for clause in cited] == ["§ 3 B", "§ 4"]
    assert len(service.cited_clauses(record, "§ 3")) == 7
    text = client.get(record.get_absolute_url(), {"clause": "<b>9"}).text
    assert "No clause &lt;b&gt;9 was found" in text
    assert "&lt;SCRIPT&gt;x" in text and "<SCRIPT>" not in text


def test_the_passages_do_not_speak_for_another_document(cast):
    series = set_up(cast)
    entered = series.versions.get()
    correct_series(user=cast.secretary, series=series, terms=entered.terms, document=a_file())
    assert service.read_document_of(entered) == TermsDocument.objects.get()
    assert service.read_document_of(series.versions.last()) is None


def test_two_series_are_compared_and_only_the_rules_count_as_differences(cast):
    first = cast.series()
    second = cast.series(
        name="TO 4", recalculation={"trading_days": 10, "ratio_step": None}, clauses={"split": "2"}
    )
    client, address = cast.client(cast.reader), page_url(first, "compare")
    shown = client.get(address, {"other": second.pk, "only_differences": "on"})
    assert [line[:3] for _heading, lines in shown.context["sections"] for line in lines] == [
        ("Trading days in an average", "25", "10"),
        ("Shares per warrant are rounded to", "0.01", ""),
    ]
    assert "The terms differ on 2 points." in shown.text


def test_another_companys_series_cannot_be_compared_with(cast):
    ours, outsider = cast.series(), cast.outsider()
    company = outsider.memberships.get().company
    theirs = create_series(
        user=outsider,
        company=company,
        terms=preset_terms(name="Hemlig"),
        share_class=company.shareclass_set.get(),
        max_warrants=1,
        issued_on=date(2024, 1, 10),
    )
    shown = cast.client(cast.secretary).get(page_url(ours, "compare"), {"other": theirs.pk})
    assert "Hemlig" not in shown.text and "sections" not in shown.context
