from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation
from django.utils.translation import gettext_lazy

from issuers.admin.kit import activity as kit
from issuers.admin.kit import site
from issuers.models import Activity, Stance
from issuers.models.activity import Topic
from issuers.models.base import FrozenError, page_url
from issuers.services import activity, documents, voting
from tests.cast import TODAY, a_file
from tests.pages import send, submit


def log(cast, **wanted):
    return [str(line) for line in activity.lines(activity.keys(cast.company, **wanted))]


def test_a_save_is_logged_once_and_a_refused_one_not_at_all(cast):
    client = cast.client(cast.secretary)
    form = client.get(page_url(cast.share_class))
    send(client, form, name="B-aktier")
    send(client, form, name="B-aktier")
    submit(client, cast.company, "new_class", name="B-aktier")

    assert log(cast, topic=Topic.CHANGE) == ["Sara Secretary changed B-aktier."]


def test_a_page_without_a_sentence_is_logged_by_its_title_in_the_readers_language(cast):
    event = cast.event("split", date(2025, 9, 1), shares_before=1_000_000, shares_after=2_000_000)
    client = cast.client(cast.secretary)
    submit(client, event, "cancel", reason="Fel")
    submit(client, event, "reinstate", reason="Rätt")

    assert log(cast)[0] == f"Sara Secretary carried out “Reinstate the event” for {event}."
    with translation.override("sv"):
        assert log(cast)[0] == f"Sara Secretary utförde ”Återställ händelsen” för {event}."


def test_an_upload_and_its_import_are_told_apart(cast):
    client = cast.client(cast.secretary)
    table = "Date;High price;Low price;Bid\n2025-06-02;11;9;10\n"
    preview = client.get(submit(client, cast.share, "upload", text=table)["Location"])
    send(client, preview)

    imported, uploaded = log(cast, topic=Topic.CHANGE)
    assert "uploaded a file" in uploaded
    assert "imported prices" in imported


def test_exports_and_downloads_are_logged(cast):
    series, document = (
        cast.series(),
        documents.attach(user=cast.secretary, company=cast.company, file=a_file()),
    )
    cast.client(cast.secretary).get(page_url(series, "register_full_export"), {"format": "csv"})
    cast.client(cast.reader).get(document.get_absolute_url())
    cast.client(cast.reader).get(page_url(series, "register_full_export"))  # refused

    assert log(cast, topic=Topic.DOWNLOAD) == [
        "Reader downloaded the document minutes.txt.",
        f"Sara Secretary exported the register of holders of {series}, with full identity numbers.",
    ]


def test_votes_and_decisions_are_read_from_their_records(cast):
    cast.series()
    cast.event("split", date(2025, 3, 3), shares_before=1_000_000, shares_after=2_000_000)
    decision = cast.open_decision()
    cast.client(cast.other_director).post(page_url(decision, "vote"), {"stance": "reject", "comment": "Nej"})
    for director in (cast.chair, cast.director):
        voting.vote(user=director, decision=decision, stance=Stance.APPROVE)

    assert log(cast)[:5] == [
        f"The board approved {decision}.",
        f"Director voted for {decision}.",
        f"Chair voted for {decision}.",
        f"Other-Director voted against {decision}.",
        f"A proposal was put to the board: {decision}.",
    ]
    assert log(cast, person=cast.chair) == [f"Chair voted for {decision}."]


def test_changes_of_roles_are_logged_by_name(cast):
    client, seat = cast.client(cast.secretary), cast.reader.memberships.get()
    submit(client, seat, "change", is_secretary="on")
    submit(client, seat, "remove")

    assert log(cast)[:3] == [
        "Sara Secretary took away the access of Reader.",
        "Sara Secretary changed the role of Reader to secretary.",
        "Sara Secretary gave Reader access as reader.",
    ]


def test_the_page_is_paged_filtered_and_escaped_with_a_flat_number_of_queries(cast):
    def write(count):
        for n in range(count):
            sentence = gettext_lazy("%(who)s wrote %(text)s on %(subject)s.")
            activity.log(sentence, company=cast.company, user=None, subject=cast.share, text=f"<b>{n}%</b>")

    def show(**query):
        with CaptureQueriesContext(connection) as queries:
            return client.get(page_url(cast.company, "activity"), query), len(queries)

    client, tomorrow = cast.client(cast.reader), TODAY + timedelta(days=1)
    cast.go_to(tomorrow)
    write(1)
    _page, few = show()
    write(59)
    first, many = show()

    assert few == many
    assert "&lt;b&gt;58%&lt;/b&gt;" in first.text
    for query, count in [
        ({"p": 2}, 14),
        ({"p": 2, "first": tomorrow}, 10),
        ({"last": TODAY}, 4),
        ({"first": "x"}, 0),
    ]:
        assert len(show(**query)[0].context["lines"]) == count
    assert "person" in show(person=cast.outsider().pk)[0].context["form"].errors


def test_the_log_does_not_tell_who_has_inside_information():
    assert site.urls
    about_insiders = [
        name for name in site.pages if "insiderextension" in name or name == "warrants_series_extend"
    ]

    assert {str(kit._sentences.get(name)) for name in about_insiders} == {
        "%(who)s changed a record that only secretaries see."
    }


def test_an_entry_is_permanent(cast):
    with pytest.raises(FrozenError):
        Activity.objects.all().delete()
    with pytest.raises(FrozenError):
        Activity.objects.first().save()


def test_every_sentence_belongs_to_a_route():
    assert site.urls
    assert kit._sentences.keys() - site.pages.keys() == set()
