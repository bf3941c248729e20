"""Rows altered directly in the database, and files altered on the disk, are caught by `verify`.

TO 1 starts at 20 and 1. A rights issue takes it to 18.29 and 1.09, and a split then halves the strike.
"""

import io
import json
from datetime import date, datetime, timedelta
from fractions import Fraction
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.urls import reverse

from issuers.models import Job, PriceImport, Verification
from issuers.models.base import page_url
from issuers.services import actions, documents, verification
from issuers.services.decisions import FACTS_CHANGED
from issuers.services.jobs import run_due
from issuers.services.price_imports import undo_import
from tests.cast import a_file
from tests.register import FEB, MAR, Register
from tests.subscriptions import Desk
from tests.warrants.services.test_recalculations import END, START, approve_all, rights_issue, split
from tests.warrants.services.test_series import amend
from warrants.services.merging import merge_holders
from warrants.services.payments import record_payment, reverse_payment

NOT_APPROVED = "The stored inputs and result are not those that the board approved."
NOT_RECOMPUTED = "Calculating again from the stored inputs does not give the stored result."
NOT_THE_TERMS = "The series' stored terms are not those that it was calculated by."
NOT_IN_FORCE = "The figures in force are not the last that the board approved."


def verify():
    """The exit code, and what was printed."""
    printed = io.StringIO()
    try:
        call_command("verify", stdout=printed)
    except CommandError as error:
        return error.returncode, printed.getvalue()
    return 0, printed.getvalue()


def sql(statement, *parameters):
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        assert cursor.rowcount > 0, statement


def in_json(record, column, old, new):
    text = json.dumps(getattr(record, column))
    assert old in text
    table = record._meta.db_table
    return f'UPDATE {table} SET "{column}" = %s WHERE id = %s', text.replace(old, new), record.pk


@pytest.fixture
def register(cast):
    register = Register(cast)
    anna, bo = register.holder("Anna", 1000), register.holder("Bo", 500)
    register.transfer(anna, bo, 300, FEB)
    register.reverse(register.transfer(bo, anna, 50, MAR))
    return register


def test_each_altered_row_is_named(cast, register):
    series = register.series
    rights_issue(cast)
    cast.prices("16", START, END)
    split(cast, date(2025, 6, 2))
    approve_all(cast)
    amendment = amend(cast, series, exercise_periods=[{"start": date(2026, 6, 1), "end": date(2026, 7, 31)}])
    approve_all(cast)
    Job.objects.filter(kind=FACTS_CHANGED).update(state=Job.State.FAILED)  # so no correction is on its way
    first, second = series.recalculations.all()
    last = series.enactments.last()
    movement = "UPDATE warrants_movement SET warrants = %s WHERE number = %s"
    alterations = {
        "a result": (in_json(first, "result", '"18.29"', '"17.29"'), NOT_APPROVED, NOT_RECOMPUTED),
        "an input": (in_json(first, "case", "250000", "500000"), NOT_APPROVED, NOT_RECOMPUTED),
        "an input that changes no figure": (in_json(first, "case", "Prov AB", "Annat AB"), NOT_APPROVED),
        "an unreadable input": (in_json(first, "case", '"terms"', '"tarms"'), NOT_APPROVED, "cannot be read"),
        "the decision's hash": (("UPDATE issuers_boarddecision SET fingerprint = 'x'",), NOT_APPROVED),
        "the terms as entered": (in_json(first.version, "data", '"20"', '"19"'), NOT_THE_TERMS),
        "a rule in the terms": (in_json(first.version, "data", '"0.01"', '"0.1"'), NOT_THE_TERMS),
        "an amendment": (
            in_json(amendment, "data", "2026-07-31", "2027-07-31"),
            "The terms that apply from 2025-06-16 are not those that the board approved.",
        ),
        "an event": (("UPDATE issuers_corporateaction SET max_new_shares = 500000",), "no longer give"),
        "the figures in force": (("DELETE FROM warrants_enactment WHERE id = %s", last.pk), NOT_IN_FORCE),
        "their day": (
            ("UPDATE warrants_enactment SET day = '2025-07-01' WHERE id = %s", last.pk),
            "The figures in force from 2025-07-01 were approved to apply from 2025-06-16.",
        ),
        "the board's answer": (
            ("UPDATE issuers_boarddecision SET state = 'rejected' WHERE id = %s", second.decision_id),
            "have not been approved for the series",
        ),
        "a deleted recalculation": (
            ("DELETE FROM warrants_recalculation WHERE id = %s", second.pk),
            "The recalculation that the board approved is gone.",
        ),
        "a movement": (
            (movement, 400, 3),
            "Anna is shown with 700 warrants, but the movements give 600.",
            "Bo is shown with 800 warrants, but the movements give 900.",
        ),
        "a reversed movement": ((movement, 60, 4), "Movement 5 does not mirror"),
        "a holding": (
            ('UPDATE warrants_balance SET "current" = 900 WHERE "current" = 800',),
            "Bo is shown with 900 warrants, but the movements give 800.",
        ),
        "a total": (("UPDATE warrants_tally SET issued = 1600",), "differ from its movements"),
        "a deleted movement": (("DELETE FROM warrants_movement WHERE number = 3",), "Movement 3 is gone."),
        "a movement's day": (
            ("UPDATE warrants_movement SET day = '2025-06-01' WHERE number = 3",),
            "Anna has a movement that is dated after the holding's last change.",
        ),
        "a deleted pair": (("DELETE FROM warrants_movement WHERE number > 3",), "Movement 4 is gone."),
    }

    code, printed = verify()
    assert code == 0
    assert {"Companies: 1", "Approved recalculations: 2", "Ledgers: 1", "Movements in the ledgers: 5"} < set(
        printed.splitlines()
    )
    for what, (statement, *sentences) in alterations.items():
        with transaction.atomic():
            sql(*statement)
            code, printed = verify()
            transaction.set_rollback(True)
        assert code == 1, what
        assert f"Prov AB: {series}: " in printed, what
        assert [sentence for sentence in sentences if sentence not in printed] == [], (what, printed)


def test_each_altered_figure_that_money_depends_on_is_named(cast):
    desk = Desk(cast)
    notice = desk.notice(100)
    cast.prices("16", START, START)
    mistake = record_payment(
        user=cast.secretary, payable=notice.payable, day=date(2025, 6, 16), amount=Fraction(5), payer="Alva"
    )
    reversal = reverse_payment(user=cast.secretary, payment=mistake, reason="A mistake")
    desk.pay()
    unlike_history, reference = "is not as its history last shows it", notice.payable.reference
    alterations = {
        "UPDATE warrants_subscription SET shares = 101": f"notice: Alva (id {notice.pk}) is not as",
        "UPDATE warrants_subscription SET stage = 'allotted'": unlike_history,
        "UPDATE issuers_capitalrecord SET share_capital = '7'": unlike_history,
        "UPDATE issuers_quote SET high = NULL": unlike_history,
        "DELETE FROM issuers_quote": "is gone, though its history shows no removal.",
        "UPDATE warrants_payable SET amount = 1": f"The amount to pay under {reference} does not follow",
        "UPDATE warrants_credit SET amount = 1 WHERE amount = 200000": f"another amount towards {reference}.",
        "DELETE FROM warrants_credit WHERE amount = 200000": "counts towards nothing.",
        f"UPDATE warrants_payment SET day = '2025-06-02' WHERE id = {reversal.pk}": "does not mirror",
    }

    code, printed = verify()
    assert (code, "Payments: 3" in printed) == (0, True)
    for statement, sentence in alterations.items():
        with transaction.atomic():
            sql(statement)
            code, printed = verify()
            transaction.set_rollback(True)
        assert (code, sentence in printed) == (1, True), (statement, printed)


def test_an_undone_price_file_under_an_approval_is_no_difference(cast):
    cast.series()
    rights_issue(cast)
    for price in ("16", "17"):
        cast.prices(price, START, END)
    approve_all(cast)
    for price_import in list(PriceImport.objects.all()):
        undo_import(user=cast.secretary, price_import=price_import, reason="The wrong file")
        cast.work()
        assert verification.verify(cast.company).differences["en"] == []


def test_a_database_from_a_newer_release_is_not_judged(db):
    MigrationRecorder(connection).record_applied("issuers", "9001_motto")

    assert verify() == (2, "")


def test_corrections_make_no_difference_at_any_stage(cast):
    cast.series()
    acting, stages = {"user": cast.secretary, "reason": "A mistake"}, 0
    early, late = split(cast, date(2025, 4, 1)), split(cast, date(2025, 5, 5), 2_000_000, 4_000_000)
    for change in (
        lambda: None,
        lambda: actions.correct_action(**acting, action=late, ex_date=date(2025, 6, 4)),
        lambda: actions.correct_action(**acting, action=early, shares_after=4_000_000),
        lambda: actions.cancel_action(**acting, action=early),
        lambda: actions.cancel_action(**acting, action=late),
    ):
        change()
        assert verification.verify(cast.company).differences["en"] == []
        while decisions := cast.open_decisions():
            assert verification.verify(cast.company).differences["en"] == []
            cast.approve(decisions[0])
            stages += 1

    assert stages == 2 + 1 + 2 + 2 + 1
    assert verify()[0] == 0


def test_a_reversal_after_a_merger_of_duplicates_is_no_difference(cast):
    register = Register(cast)
    anna, again, bo = register.holder("Anna", 100), register.holder("Anna A", 100), register.holder("Bo")
    sale = register.transfer(again, bo, 30, FEB)
    merge_holders(user=cast.secretary, keep=anna, duplicate=again, reason="The same person")
    register.reverse(sale)
    assert verify()[0] == 0

    sql("UPDATE warrants_movement SET target_id = %s WHERE number = 4", bo.pk)
    assert "Movement 4 does not mirror" in verify()[1]


def test_a_changed_and_a_missing_file_are_named_and_an_erased_one_is_not(cast):
    changed, missing, erased, _whole = (
        documents.attach(user=cast.secretary, company=cast.company, file=a_file(name, name.encode()))
        for name in ("changed.txt", "missing.txt", "erased.txt", "whole.txt")
    )
    Path(changed.file.path).write_bytes(b"CHANGED.txt")
    Path(missing.file.path).unlink()
    Path(erased.file.path).unlink()
    sql("UPDATE issuers_document SET file = '' WHERE id = %s", erased.pk)

    code, printed = verify()

    Path(changed.file.path).unlink()
    assert code == 1
    assert [line for line in printed.splitlines() if line.startswith(("Prov AB", "Documents"))] == [
        f"Prov AB: changed.txt: The file documents/{changed.file.name} is not the one that was stored.",
        f"Prov AB: missing.txt: The file documents/{missing.file.name} is missing.",
        "Documents: 3",
    ]


def test_it_is_queued_once_a_night_and_costs_one_query_otherwise(cast, django_assert_num_queries):
    def queued_by(day, hour, minute=0):
        cast.clock.move_to(datetime(2025, 6, day, hour, minute, tzinfo=ZoneInfo("Europe/Stockholm")))
        verification.sweep()
        run_due()
        return Job.objects.filter(kind=verification.JOB).count()

    moments = [(16, 12), (17, 2, 59), (17, 3), (17, 3, 1), (17, 23), (20, 9), (20, 10)]
    assert [queued_by(*moment) for moment in moments] == [0, 0, 1, 1, 1, 2, 2]
    with django_assert_num_queries(1):
        verification.sweep()


def test_the_nightly_check_warns_the_companys_members_until_it_is_mended(cast, register):
    outsider, home = cast.outsider(), reverse("admin:index")
    warning, page = "The check of the records has found a difference", page_url(cast.company, "verification")
    verification.sweep()
    sql('UPDATE warrants_balance SET "current" = 900 WHERE "current" = 800')
    cast.clock.shift(timedelta(days=1))
    verification.sweep()
    run_due()

    director, secretary = cast.client(cast.director), cast.client(cast.secretary)
    assert warning in director.get(home).text
    assert "Bo is shown with 900 warrants, but the movements give 800." in director.get(page).text
    assert warning not in cast.client(outsider).get(home).text
    assert "900" in Verification.objects.get(company=cast.company).differences["sv"][0]
    assert "shown" not in Verification.objects.get(company=cast.company).differences["sv"][0]
    assert director.get(reverse("health")).json()["verify_found_differences"] is True

    sql('UPDATE warrants_balance SET "current" = 800 WHERE "current" = 900')
    asked = secretary.post(page_url(cast.company, "verify"), follow=True)
    assert "The records are being checked" in asked.text
    run_due()
    assert "found no difference" in secretary.get(page).text
    assert warning not in director.get(home).text
