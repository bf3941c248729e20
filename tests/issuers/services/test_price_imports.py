from datetime import date
from fractions import Fraction as F

import pytest
from django.core.exceptions import PermissionDenied

from issuers.admin.price_imports import UndoImport
from issuers.base.errors import Refusal
from issuers.models import PriceAlert, PriceImport, Quote
from issuers.models.base import page_url
from issuers.services.price_imports import undo_import
from tests.pages import problems, submit

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = (date(2025, 5, day) for day in range(5, 10))


def upload(cast, price, first, last):
    cast.prices(price, first, last)
    return PriceImport.objects.first()


def undo(cast, price_import):
    return undo_import(user=cast.secretary, price_import=price_import, reason="Another company's file.")


def stored():
    return {quote.day: quote.average for quote in Quote.objects.all()}


def test_added_days_go_and_replaced_ones_come_back_with_the_history_kept(cast):
    upload(cast, 10, MONDAY, TUESDAY)
    before = [quote.as_day_quote() for quote in Quote.objects.all()]
    wrong = upload(cast, 99, TUESDAY, FRIDAY)

    done = undo(cast, wrong)

    assert (len(done.removed), len(done.restored), done.changed_since) == (3, 1, 0)
    assert [quote.as_day_quote() for quote in Quote.objects.all()] == before
    assert [version.average for version in Quote.history.filter(day=TUESDAY)] == [10, 99, 10]
    signed = Quote.history.filter(
        history_change_reason="Another company's file.", history_user=cast.secretary
    )
    assert signed.count() == 4
    with pytest.raises(Refusal, match="already been undone"):
        undo(cast, wrong)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_an_undone_file_never_comes_back_by_undoing_another(cast, order):
    upload(cast, 10, MONDAY, MONDAY)
    wrong = [upload(cast, 98, MONDAY, WEDNESDAY), upload(cast, 99, MONDAY, TUESDAY)]

    for index in order:
        undo(cast, wrong[index])

    assert stored() == {MONDAY: 10}


def test_what_a_person_has_typed_since_stays_and_what_was_typed_before_comes_back(cast):
    client = cast.client(cast.secretary)

    def type_in(day, price):
        values = {"day": day, "high": price, "low": price, "average": price}
        if (asked := submit(client, cast.share, "day", **values)).status_code == 200:
            submit(client, cast.share, "day", **values, replacing=asked.context["comparison"].fingerprint)

    type_in(MONDAY, 7)
    wrong = upload(cast, 99, MONDAY, WEDNESDAY)
    type_in(TUESDAY, 8)

    assert undo(cast, wrong).changed_since == 1
    assert stored() == {MONDAY: 7, TUESDAY: 8}
    assert PriceImport.objects.count() == 1


def test_a_vote_on_the_prices_is_void_and_an_approval_raises_an_alert(cast):
    cast.series()
    figures = {"shares_before": 1_000_000, "max_new_shares": 250_000, "issue_price": F(10)}
    cast.event("rights_issue", date(2025, 4, 29), period_start=MONDAY, period_end=FRIDAY, **figures)
    wrong = upload(cast, 99, MONDAY, FRIDAY)
    proposed = cast.open_decision()
    undo(cast, wrong)
    proposed.refresh_from_db()
    assert (proposed.state, cast.open_decisions()) == ("void", [])

    wrong_again = upload(cast, 98, MONDAY, FRIDAY)
    approved = cast.approve()
    client = cast.client(cast.secretary)
    assert "An approved decision rests on" in client.get(page_url(wrong_again, "undo")).text
    assert not problems(submit(client, wrong_again, "undo", reason="Wrong again."))
    assert PriceAlert.objects.get().decision == approved
    assert "Wrong again." in client.get(page_url(cast.share, "files")).text

    upload(cast, 16, MONDAY, FRIDAY)
    # The right is worth (16 - 10) / 4 = 1.50, and 20 x 16 / 17.50 = 18.285…
    assert cast.open_decision().recalculation.after.strike == F("18.29")


def test_it_takes_a_secretary_and_a_reason(cast):
    wrong = upload(cast, 99, MONDAY, MONDAY)
    with pytest.raises(PermissionDenied):
        undo_import(user=cast.chair, price_import=wrong, reason="No.")
    with pytest.raises(Refusal, match="Give a reason"):
        undo_import(user=cast.secretary, price_import=wrong, reason=" ")
    assert stored() == {MONDAY: 99}


def test_a_long_file_is_undone_by_a_job(cast, monkeypatch):
    monkeypatch.setattr(UndoImport, "most_at_once", 2)
    wrong, client = upload(cast, 99, MONDAY, FRIDAY), cast.client(cast.secretary)

    waiting = submit(client, wrong, "undo", reason="Wrong.").url
    assert len(stored()) == 5
    cast.work()

    assert "Days removed: 5." in client.get(waiting, follow=True).text
    assert stored() == {}


def test_replaced_days_count_towards_a_long_file(cast, monkeypatch):
    monkeypatch.setattr(UndoImport, "most_at_once", 2)
    upload(cast, 10, MONDAY, FRIDAY)
    wrong = upload(cast, 99, MONDAY, FRIDAY)

    assert "errand=" in submit(cast.client(cast.secretary), wrong, "undo", reason="Wrong.").url
    cast.work()
    assert list(stored().values()) == [10] * 5
