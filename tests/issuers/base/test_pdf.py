import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from fractions import Fraction

import pypdfium2
import pytest
from django.utils import translation

from issuers.base import pdf

SAMPLE = """
#import "base.typ": *
#show: house-style.with(company: data.company, number: "559000-0005", title: data.title, subtitle: "TO 1")
#key-values(((data.label, data.value),))
#note(data.text, title: data.label)
= #data.title
#data-table(("Dag", "Kurs"), data.rows, figures: (1,), total: ("Summa", "99,00"))
#signatures(((data.company, "Ordförande"), "Bo Exempel"))
"""


@pytest.fixture(autouse=True)
def sample_template(settings, tmp_path):
    shutil.copy(settings.DOCUMENT_TEMPLATES / "base.typ", tmp_path)
    (tmp_path / "sample.typ").write_text(SAMPLE, encoding="utf-8")
    settings.DOCUMENT_TEMPLATES = tmp_path


def render(**data):
    defaults = {"company": "Påhitt AB", "title": "Omräkning", "label": "Kurs", "value": "1", "text": "Text"}
    return pdf.render("sample", defaults | {"rows": []} | data)


def pages(document):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(document)]


def test_every_page_has_the_head_the_table_header_and_its_number():
    texts = pages(render(rows=[[f"dag {n}", f"{n},50"] for n in range(90)]))

    assert len(texts) > 1
    for number, text in enumerate(texts, 1):
        assert "Påhitt AB 559000-0005" in text
        assert f"{number} / {len(texts)}" in text
        assert "Dag Kurs" in text or ",50" not in text
    assert all(f"dag {n} {n},50" in "".join(texts) for n in range(90))


@pytest.mark.parametrize(
    "text",
    [
        '#panic("run")',
        '#read("base.typ")',
        "*fet* _kursiv_ $x^2$ `kod` <a> @b",
        '= Rubrik // ] ) } \\ "citat" -- ~',
        "Łódź Şirket Ελλάδα Київ",
    ],
)
def test_users_text_is_printed_as_it_is(text):
    [page] = pages(render(company=text, title=text, label="x", value=text, text=text, rows=[[text, "1"]]))

    # In the head, title, key value, note, heading, table, signature and foot.
    assert page.count(text) == 8


def test_a_script_that_no_font_covers_does_not_stop_the_document():
    [page] = pages(render(text="före 株式会社 شركة 🙂 efter"))

    assert "före" in page
    assert "efter" in page


@pytest.mark.parametrize("line_break", ["\n", "\r\n"])
def test_line_breaks_are_kept(line_break):
    [page] = pages(render(text=f"Storgatan 1{line_break}111 11 Exempelstad"))

    assert "Storgatan 1\r\n111 11 Exempelstad" in page


def test_a_long_unbroken_text_stays_inside_the_margins():
    run = "0123456789abcdef" * 12
    page = pypdfium2.PdfDocument(render(value=run, text=run, rows=[[run, "1"]]))[0]
    text = page.get_textpage()

    assert max(text.get_charbox(n)[2] for n in range(text.count_chars())) < page.get_width() - 60
    assert "".join(text.get_text_range().split()).count(run) == 3


def test_a_cell_taller_than_a_page_goes_on_to_the_next():
    texts = pages(render(rows=[["\n".join(f"rad {n}." for n in range(80)), "1"]]))

    assert "rad 0." in texts[0]
    assert "rad 79." in "".join(texts[1:])


def test_dates_are_iso_and_unformatted_figures_are_an_error():
    assert "2026-03-05" in pages(render(value=date(2026, 3, 5)))[0]
    with pytest.raises(TypeError):
        render(value=Fraction(1, 3))


@pytest.mark.parametrize("language", ["sv", "en"])
def test_the_document_states_its_language(language):
    with translation.override(language):
        assert f"<rdf:li>{language}</rdf:li>".encode() in render()


def test_threads_do_not_mix_their_data():
    names = [f"Bolag {n} AB" for n in range(12)]
    with ThreadPoolExecutor(4) as pool:
        documents = list(pool.map(lambda name: render(company=name), names))

    assert all(name in pages(document)[0] for name, document in zip(names, documents, strict=True))
