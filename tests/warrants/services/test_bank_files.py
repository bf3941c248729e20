from datetime import timedelta
from fractions import Fraction

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, connection
from django.test.utils import CaptureQueriesContext
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.errors import Refusal
from tests.warrants.bank import BANKGIRO, DAY, Paid, bgmax, camt, details, entry, owed, owing, take_in
from warrants.models import BankLine, BankMark, Payable
from warrants.readers.bank_files import read_bank_file
from warrants.rules.bank_files import divide, named
from warrants.services import bank_files, bank_lines, payments

DEPOSIT = f"BG{BANKGIRO} 00001-0042"


@pytest.fixture
def asa(cast):
    return owing(cast, {"Åsa Berg": 1000})[0]


@pytest.fixture
def bo(cast):
    return owing(cast, {"Bo Ek": 600})[0]


def queue():
    return sorted(bank_lines.unmatched(BankLine.objects.all()).values_list("left", flat=True))


def by_hand(cast, payable, amount, day=DAY):
    return payments.record_payment(
        user=cast.secretary, payable=payable, day=day, amount=Fraction(amount), payer="Åsa Berg"
    )


def test_a_reference_is_found_only_as_a_whole_number():
    ours = {"10000180"}
    assert named([("0010000180", None)], "", ours) == named([], "OCR: 1000 0180.", ours) == ours
    assert not named([("910000180", None)], "100001801", ours)


@given(
    st.integers(-50, 50).filter(bool),
    st.lists(st.tuples(st.sampled_from("1239"), st.none() | st.integers(-50, 50)), min_size=1, max_size=4),
    st.integers(-5, 50),
)
def test_no_more_is_shared_out_than_was_paid(amount, parts, debt):
    debts = dict.fromkeys(named(parts, "", {"1", "2", "3"}), Fraction(debt))
    shares = divide(Fraction(amount), parts, debts)
    assert shares.keys() <= debts.keys()
    assert all(share * amount > 0 for share in shares.values())
    assert abs(sum(shares.values())) <= abs(amount)


def test_part_payments_overpayments_and_deductions(cast, asa, bo):
    paid = [Paid(-50, asa.reference), Paid(400, asa.reference), Paid(700, message=f"OCR {bo.reference}")]
    take_in(cast, bgmax([*paid, Paid(99, "4711")]))
    assert (owed(asa, bo), queue()) == ([650, -100], [99])
    assert list(bank_lines.refunds_due(Payable.objects.all())) == [bo]


@pytest.mark.parametrize(
    ("amount", "stated", "debts", "left"),
    [
        (1600, (0, 0, 0), [0, 0], []),  # just what both owe
        (900, (700, 200, 0), [300, 400], []),
        (950, (700, 200, 50), [300, 400], [50]),
        (900, (0, 0, 0), [1000, 600], [900]),
        (900, (700, 700, 0), [1000, 600], [900]),
        (900, (1000, -100, 0), [1000, 600], [900]),
    ],
)
def test_one_payment_with_several_references(cast, asa, bo, amount, stated, debts, left):
    take_in(
        cast,
        bgmax([Paid(amount, parts=tuple(zip([asa.reference, bo.reference, "4711"], stated, strict=True)))]),
    )
    assert (owed(asa, bo), queue()) == (debts, left)


def test_the_same_file_counts_once_and_equal_payments_both_count(cast, asa):
    twins = [Paid(100, asa.reference, "Åsa Berg")] * 2
    for content in (bgmax(twins), camt(entry(*twins, day=DAY - timedelta(7)))):
        first, again = take_in(cast, content), take_in(cast, content + content)
        assert (first.matched, again.matched, again.repeats, again.suspects) == (2, 0, 4, [])
    assert not take_in(cast, bgmax(twins, first=2)).suspects
    assert owed(asa) == [400]


def test_overlapping_statements_and_a_notification_count_once(cast, asa):
    one, two, three = (entry(Paid(100, asa.reference, serial=n), name=f"E{n}") for n in (1, 2, 3))
    take_in(cast, camt(one, kind=54, name="N").replace(b"E1", b"N1"))
    plans = [take_in(cast, camt(one + two)), take_in(cast, camt(two + three, name="Later"))]
    assert [(plan.repeats, plan.matched, plan.suspects) for plan in plans] == [(1, 1, [])] * 2
    assert owed(asa) == [700]


def test_bgmax_and_camt_are_one_by_the_deposit_or_bankgirots_serial_number(cast, asa):
    paid = [Paid(100, asa.reference, serial=7), Paid(200, asa.reference, serial=8)]
    take_in(cast, bgmax(paid))
    giro = f"<RltdPties><CdtrAcct><Id><Othr><Id>{BANKGIRO}</Id></Othr></Id></CdtrAcct>"
    cleared = details(paid[0]).replace("AcctSvcrRef>T", "ClrSysRef>000").replace("AcctSvcrRef", "ClrSysRef")
    assert take_in(cast, camt(entry(cleared.replace("<RltdPties>", giro), total=100))).repeats == 1
    assert take_in(cast, camt(entry(*paid, name=DEPOSIT), kind=54)).repeats == 2
    assert take_in(cast, camt(entry(total=300, name=DEPOSIT), name="Sum")).repeats == 1
    assert (owed(asa), queue()) == ([700], [])


@pytest.mark.parametrize("amounts", [[100], [100, 200]])
def test_a_sum_gives_way_to_the_payments_within_it(cast, asa, amounts):
    statement = camt(entry(total=sum(amounts), name="E"))
    notification = camt(entry(*(Paid(amount, asa.reference) for amount in amounts), name="E"), kind=54)
    for content in (statement, notification, statement, notification):
        take_in(cast, content)
    assert (owed(asa), queue()) == ([1000 - sum(amounts)], [])
    with pytest.raises(Refusal):
        bank_lines.bring_back(user=cast.secretary, line=BankLine.objects.earliest("pk"))


def test_a_sum_that_has_been_matched_is_not_counted_again_in_parts(cast, asa):
    take_in(cast, camt(entry(total=300, name=DEPOSIT)))
    bank_lines.match(user=cast.secretary, line=BankLine.objects.get(), payable=asa, amount=Fraction(300))
    with pytest.raises(Refusal):
        take_in(cast, bgmax([Paid(100, asa.reference), Paid(200, asa.reference)]))
    assert owed(asa) == [700]


@pytest.mark.parametrize(("separate", "debt"), [((), 800), ((0,), 700)])
def test_what_no_identifier_settles_is_asked_once(cast, asa, separate, debt):
    paid = Paid(100, asa.reference, "Åsa Berg")
    take_in(cast, bgmax([paid]))
    statement = camt(entry(paid, paid, day=DAY + timedelta(1)))
    assert len(take_in(cast, statement, separate).suspects) == 1
    assert take_in(cast, statement).repeats == 2
    assert owed(asa) == [debt]


def test_answers_hold_only_for_the_questions_that_were_put(cast, asa):
    take_in(cast, bgmax([Paid(1, "1")]))
    file, document = (
        read_bank_file(bgmax([Paid(100, asa.reference)], first=2)),
        BankLine.objects.get().document,
    )
    questions = bank_files.plan_import(cast.company, file).questions
    by_hand(cast, asa, 100)
    with pytest.raises(Refusal):
        bank_files.import_file(
            user=cast.secretary, company=cast.company, document=document, file=file, questions=questions
        )
    with pytest.raises(PermissionDenied):
        bank_files.import_file(user=cast.reader, company=cast.company, document=document, file=file)


@pytest.mark.parametrize("has_reference", [True, False])
def test_a_payment_recorded_by_hand_is_confirmed_and_not_doubled(cast, asa, has_reference):
    payment = by_hand(cast, asa, 1000, DAY - timedelta(2))
    assert take_in(cast, bgmax([Paid(1000, asa.reference * has_reference, "BERG ÅSA")])).suspects
    assert (owed(asa), queue()) == ([0], [])
    payments.reverse_payment(user=cast.secretary, payment=payment, reason="Wrong day")
    assert (owed(asa), queue()) == ([1000], [1000])


def test_what_was_recorded_by_hand_in_parts_waits_for_the_secretary(cast, asa):
    parts = [by_hand(cast, asa, 400), by_hand(cast, asa, 600)]
    take_in(cast, bgmax([Paid(1000, asa.reference)]))
    line = BankLine.objects.get()
    for payment in parts:
        bank_lines.confirm_recorded(user=cast.secretary, line=line, payment=payment)
    assert (owed(asa), queue()) == ([0], [])
    bank_lines.unmatch(user=cast.secretary, line=line, reason="Not so")
    assert (owed(asa), queue()) == ([0], [1000])


def test_the_database_refuses_a_second_line_with_the_same_mark(cast):
    take_in(cast, bgmax([Paid(1, "1"), Paid(2, "2")]))
    with pytest.raises(IntegrityError):
        BankMark.objects.create(
            company=cast.company,
            line=BankLine.objects.latest("pk"),
            digest=BankMark.objects.earliest("pk").digest,
        )


def test_name_and_amount_are_suggested_and_a_match_can_be_split_and_undone(cast, bo, asa):
    take_in(cast, bgmax([Paid(1000, payer="BERG, ÅSA")]))
    line = bank_lines.state_of(BankLine.objects.get())
    assert owed(asa) == [1000]
    assert bank_lines.suggestions(line)[0][0] == asa
    assert bank_lines.likely_payers([line])[line.pk].name == "Åsa Berg"
    assert bank_lines.search_payables(cast.company, "ek") == [bo]
    assert bank_lines.search_payables(cast.company, bo.reference) == [bo]
    by = {"user": cast.secretary, "line": line}
    bank_lines.match(**by, payable=bo, amount=Fraction(600))
    with pytest.raises(Refusal):
        bank_lines.match(**by, payable=asa, amount=Fraction("400.01"))
    bank_lines.match(**by, payable=asa, amount=Fraction(400))
    assert (owed(asa, bo), queue()) == ([600, 0], [])
    bank_lines.unmatch(**by, reason="Wrong")
    assert (owed(asa, bo), queue()) == ([1000, 600], [1000])


def test_another_currency_is_never_converted(cast, asa):
    take_in(cast, bgmax([Paid(90, asa.reference)], currency="EUR"))
    by = {"user": cast.secretary, "line": BankLine.objects.get(), "payable": asa, "amount": Fraction(90)}
    with pytest.raises(Refusal):
        bank_lines.match(**by)
    bank_lines.match(**by, counts_for=Fraction("987.30"))
    assert (owed(asa), queue()) == ([Fraction("12.70")], [])


def test_a_reversal_cannot_by_itself_unpay_what_was_attested(cast, asa, bo):
    take_in(cast, bgmax([Paid(1000, asa.reference), Paid(600, bo.reference)]))
    Payable.objects.filter(pk=asa.pk).update(is_attested=True)
    back = (entry(Paid(100, each.reference), total=-100, more="<RvslInd>1</RvslInd>") for each in (asa, bo))
    take_in(cast, camt("".join(back)))
    assert (owed(asa, bo), queue()) == ([0, 100], [-100])


def test_setting_aside_can_be_undone_and_survives_a_new_import(cast, asa):
    content = bgmax([Paid(10, "1"), Paid(20, "2")])
    take_in(cast, content)
    first = BankLine.objects.earliest("pk")
    assert bank_lines.set_aside_all(user=cast.secretary, company=cast.company, up_to=first.pk) == 1
    take_in(cast, content)
    assert queue() == [20]
    with pytest.raises(Refusal):
        bank_lines.match(user=cast.secretary, line=first, payable=asa, amount=Fraction(10))
    bank_lines.bring_back(user=cast.secretary, line=first)
    assert queue() == [10, 20]


@pytest.mark.parametrize("options", [{"mark": "T"}, {"day": DAY + timedelta(30)}])
def test_a_test_file_and_a_day_to_come_are_refused(cast, options):
    with pytest.raises(Refusal):
        take_in(cast, bgmax([Paid(1)], **options))
    assert not BankLine.objects.exists()


def test_a_long_file_takes_no_more_reads_than_a_short_one(cast):
    payables = owing(cast, {f"Holder {n}": 100 for n in range(1003)})
    counts = []
    for number, some in enumerate([payables[:3], payables[3:]], 1):
        with CaptureQueriesContext(connection) as queries:
            plan = take_in(cast, bgmax([Paid(100, each.reference) for each in some], first=number))
        assert plan.matched == len(some)
        counts.append(sum(query["sql"].startswith("SELECT") for query in queries))
    assert counts[1] <= counts[0]
    assert len(queries) < 120
