import random
from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models.base import FrozenError
from tests.cast import TODAY
from tests.register import APR, FEB, JAN, MAR, Register
from warrants.models import Balance, Tally
from warrants.models.ledger import Kind
from warrants.services import certificates, ledger, pledges
from warrants.services.holders import create_holder
from warrants.services.holdings import Totals, audit, free_warrants, holding, holdings, totals
from warrants.services.merging import merge_holders
from warrants.services.posting import Entry


@pytest.fixture
def register(cast):
    return Register(cast, max_warrants=1000)


def test_holdings_and_totals_are_read_as_of_any_day(register):
    ann, bo = register.holder("Ann", 600), register.holder("Bo")
    register.transfer(ann, bo, 250, FEB)
    ledger.exercise(**register.acting, source=bo, warrants=100, day=MAR)
    ledger.lapse(user=None, series=register.series, source=ann, warrants=350, day=APR)

    assert register.held(JAN - timedelta(1)) == {}
    assert register.held(JAN) == {"Ann": 600}
    assert register.held(FEB) == {"Ann": 350, "Bo": 250}
    assert register.held() == {"Bo": 150}
    assert holding(register.series, bo, MAR - timedelta(1)) == 250
    assert totals(register.series, MAR) == Totals(issued=600, exercised=100)
    assert totals(register.series).outstanding == 150


def test_a_back_dated_entry_may_not_leave_a_later_day_short(register):
    ann, bo = register.holder("Ann", 100), register.holder("Bo", 100)
    register.transfer(ann, bo, 80, MAR)
    register.transfer(bo, ann, 150, APR)

    with pytest.raises(Refusal, match="Ann would have too few warrants on 2025-03-10: 1 would be missing"):
        register.transfer(ann, bo, 21, FEB)
    register.transfer(ann, bo, 20, FEB)
    assert register.held(MAR) == {"Bo": 200}


def test_order_within_a_day_counts_and_a_posting_is_all_or_nothing(register):
    ann, bo = register.holder("Ann"), register.holder("Bo")
    entries = [Entry(Kind.TRANSFER, JAN, 10, ann, bo), Entry(Kind.ISSUE, JAN, 10, target=ann)]

    with pytest.raises(Refusal, match="Ann"):
        ledger.post(**register.acting, entries=entries)
    assert not register.series.movements.exists()
    posted = ledger.post(**register.acting, entries=entries[::-1])
    assert [(one.number, one.kind) for one in posted] == [(1, "issue"), (2, "transfer")]


def test_cancelled_warrants_do_not_make_room_under_the_maximum(register):
    ann = register.holder("Ann", 1000)
    ledger.cancel(**register.acting, source=ann, warrants=500, day=FEB)
    with pytest.raises(Refusal, match=r"at most 1\s000"):
        ledger.issue(**register.acting, target=ann, warrants=1, day=MAR)


def test_every_fault_in_an_entry_is_told(register):
    ann = register.holder("Ann", 10)
    entries = [
        Entry(Kind.TRANSFER, TODAY + timedelta(1), 0, ann, ann),
        Entry(Kind.ISSUE, date(2024, 1, 9), 1, target=ann, price=Fraction(-1)),
    ]
    with pytest.raises(Refusal) as refused:
        ledger.post(**register.acting, entries=entries)
    for words in ("above zero", "has not come yet", "another holder", "resolved on 2024-01-10", "negative"):
        assert words in str(refused.value)


def test_bought_back_warrants_are_sold_on_or_cancelled_but_not_exercised(register):
    ann, bo = register.holder("Ann", 100), register.holder("Bo")
    bought = ledger.buy_back(**register.acting, source=ann, warrants=60, day=FEB, price=Fraction("1.005"))
    own = bought.target
    assert (own.name, own.identity_number, bought.price) == ("Prov AB", "559999-0008", Fraction(201, 200))

    with pytest.raises(Refusal, match="19:1-2"):
        ledger.exercise(**register.acting, source=own, warrants=1, day=MAR)
    with pytest.raises(Refusal, match="In a buy-back"):
        ledger.buy_back(**register.acting, source=ann, target=bo, warrants=1, day=MAR)
    register.transfer(own, bo, 45)
    ledger.cancel(**register.acting, source=own, warrants=15, day=TODAY)
    assert register.held() == {"Ann": 40, "Bo": 45}


def test_a_reversal_undoes_a_movement_on_its_own_day_and_only_once(register):
    ann, bo = register.holder("Ann", 100), register.holder("Bo")
    issue, transfer = register.series.movements.get(), register.transfer(ann, bo, 100, FEB)

    with pytest.raises(Refusal, match="too few warrants on 2025-02-10"):
        register.reverse(issue)
    with pytest.raises(Refusal, match="reason"):
        ledger.reverse_movement(user=register.user, movement=transfer, reason=" ")
    reversal = register.reverse(transfer)
    assert register.held(FEB) == {"Ann": 100}
    for movement in (transfer, reversal):
        with pytest.raises(Refusal, match="only once"):
            register.reverse(movement)
    register.reverse(issue)
    assert (register.held(JAN), totals(register.series)) == ({}, Totals())
    with pytest.raises(FrozenError):
        issue.save()


def test_reserved_warrants_are_spent_only_by_their_own_record(register, cast):
    ann, bo = register.holder("Ann", 100), register.holder("Bo")
    first, second = cast.share, cast.share_class  # any records will do
    ledger.reserve(**register.acting, claims=[(first, ann, 70)])

    with pytest.raises(Refusal, match="Ann has 30"):
        ledger.reserve(**register.acting, claims=[(second, ann, 31)])
    with pytest.raises(Refusal, match="already reserved"):
        ledger.reserve(**register.acting, claims=[(first, ann, 1)])
    with pytest.raises(Refusal, match="must keep 70"):
        register.transfer(ann, bo, 31)
    with pytest.raises(Refusal, match="must keep 70"):
        ledger.lapse(**register.acting, source=ann, warrants=100, day=TODAY)
    ledger.reserve(**register.acting, claims=[(second, ann, 30)])
    used = ledger.exercise(**register.acting, source=ann, warrants=70, day=TODAY, origin=first)
    ledger.release(**register.acting, origins=[second])
    assert free_warrants(register.series, [ann.pk]) == {ann.pk: 30}

    with pytest.raises(Refusal, match="can only be undone from there"):
        register.reverse(used)
    assert list(ledger.posted_by(first)) == [used]
    register.reverse(used, origin=first)
    assert register.held() == {"Ann": 100}


def test_a_pledge_stops_a_transfer_until_released_but_not_a_lapse(register):
    ann, bo, series = register.holder("Ann", 100), register.holder("Bo"), register.series
    pledge = pledges.record_pledge(**register.acting, holder=ann, warrants=80, pledged_on=FEB, pledgee="Bank")

    with pytest.raises(Refusal, match="Ann has 20"):
        pledges.record_pledge(**register.acting, holder=ann, warrants=21, pledged_on=FEB, pledgee="Other")
    with pytest.raises(Refusal, match="has pledged 80"):
        register.transfer(ann, bo, 21)
    pledges.release_pledge(user=register.user, pledge=pledge, day=MAR, warrants=30, reason="By letter.")
    register.transfer(ann, bo, 50, APR)
    ledger.lapse(**register.acting, source=ann, warrants=50, day=TODAY)

    pledged = [[one.warrants for one in pledges.pledges_on(series, day)] for day in (JAN, FEB, MAR, TODAY)]
    assert pledged == [[], [80], [50], []]
    assert register.held() == {"Bo": 50}


def test_only_the_secretary_posts_and_only_to_the_companys_own_holders(register, cast):
    ann, outsider = register.holder("Ann"), cast.outsider()
    stranger = create_holder(user=outsider, company=outsider.memberships.get().company, name="Stranger")
    for user, holder in ((cast.reader, ann), (outsider, ann), (cast.secretary, stranger)):
        with pytest.raises(PermissionDenied):
            ledger.issue(user=user, series=register.series, target=holder, warrants=1, day=JAN)


@pytest.mark.parametrize("change", [{"max_warrants": 99}, {"with_euroclear": True}, {"issued_on": FEB}])
def test_a_series_cannot_be_changed_against_its_register(register, change):
    register.holder("Ann", 100)
    certificates.certify_all(**register.acting)
    ledger.check_series_fits_register(register.series)

    vars(register.series).update(change)
    with pytest.raises(Refusal) as refused:
        ledger.check_series_fits_register(register.series)
    assert refused.value.field in change


def test_the_audit_finds_figures_that_were_altered_in_the_database(register):
    register.holder("Ann", 100)
    Balance.objects.update(current=101)
    Tally.objects.update(lapsed=1)
    assert audit(register.series) == [
        f"The totals of {register.series} differ from its movements.",
        "Ann is shown with 101 warrants, but the movements give 100.",
    ]


def replay(acts, merged, until):
    """An independent model. It gives the holdings and each kind's sum, or None if a rule is broken."""
    held, sums = Counter(), Counter()
    for day, kind, source, target, warrants in sorted(acts, key=lambda act: act[0]):
        if day <= until:
            sums[kind] += warrants
            held[merged.get(target, target)] += warrants
            held[merged.get(source, source)] -= warrants
            del held[None]
            if min(held.values()) < 0 or sums["issue"] > 1000:
                return None
    return +held, sums


@pytest.mark.parametrize("seed", range(4))
def test_random_operations_agree_with_an_independent_model_on_every_day(register, seed):
    chance, days = random.Random(seed), [JAN + timedelta(offset) for offset in range(8)]
    people, own = [register.holder(name) for name in "ABCD"], register.holder("Own", is_own=True)
    acts, merged, outcomes = {}, {}, Counter()
    for step in range(90):
        if step == 50:
            merged[people[3].pk] = people[0].pk
            merge_holders(user=register.user, keep=people[0], duplicate=people.pop(), reason="The same.")
        if step % 30 == 15:
            certificates.certify_all(**register.acting)
        kind = chance.choice(
            [*["issue", "transfer", "reversal"] * 2, "buy_back", "cancellation", "exercise", "lapse"]
        )
        if kind == "reversal" and acts:
            undone = chance.choice(list(acts))
            wanted = {movement: act for movement, act in acts.items() if movement != undone}
            attempt = partial(register.reverse, undone)
        else:
            kind = "issue" if kind == "reversal" else kind
            source, target = chance.sample(people if kind in ("buy_back", "exercise") else [*people, own], 2)
            source = None if kind == "issue" else source.pk
            target = {"issue": target.pk, "transfer": target.pk, "buy_back": own.pk}.get(kind)
            act = (
                chance.choice(days),
                kind,
                source,
                target,
                chance.randint(1, 150 if kind == "issue" else 70),
            )
            wanted = acts | {None: act}
            entry = Entry(Kind(kind), act[0], act[4], source, target)
            attempt = partial(ledger.post, **register.acting, entries=[entry])
        is_allowed = replay(wanted.values(), merged, TODAY) is not None
        outcomes[kind == "reversal", is_allowed] += 1
        if is_allowed:
            attempt()
            posted = register.series.movements.latest("number")
            acts = {movement or posted: act for movement, act in wanted.items()}
        else:
            with pytest.raises(Refusal):
                attempt()
        for day in days if step % 15 == 14 else ():
            held, sums = replay(acts.values(), merged, day)
            assert {row.holder_id: row.warrants for row in holdings(register.series, day)} == held
            figures = totals(register.series, day)
            assert figures == Totals(sums["issue"], sums["exercise"], sums["cancellation"], sums["lapse"])
            assert figures.issued == held.total() + figures.exercised + figures.cancelled + figures.lapsed
            assert audit(register.series) == []
    assert outcomes[True, True] and outcomes[False, True] and outcomes[False, False]
