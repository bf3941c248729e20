import pytest

from issuers.base.errors import Refusal
from tests.register import FEB, JAN, MAR, Register, person_number
from warrants.models import Holder
from warrants.services import certificates, holders, ledger, merging, pledges
from warrants.services.holdings import free_warrants, holding

NUMBER, COORDINATION_NUMBER = "19121212-1212", "19121272-1219"


@pytest.fixture
def register(cast):
    return Register(cast)


def merge(register, keep, duplicate):
    return merging.merge_holders(user=register.user, keep=keep, duplicate=duplicate, reason="The same.")


def test_a_number_is_stored_in_one_form_and_belongs_to_one_holder(register):
    ann = register.holder("  Ann\n Berg ", identity_number="121212+1212", country="Sverige")
    assert (ann.name, ann.identity_number, ann.masked_number, ann.country) == (
        "Ann Berg",
        NUMBER,
        "19121212-****",
        "",
    )
    with pytest.raises(Refusal, match="same identity number as the holder Ann Berg"):
        register.holder("Bo", identity_number="191212121212")
    with pytest.raises(Refusal, match="check digit"):
        register.holder("Bo", identity_number="19121212-1213")
    register.holder("Abroad", foreign_id="x1", country="NO")
    register.holder("Elsewhere", foreign_id="x1", country="DK")
    with pytest.raises(Refusal, match="Abroad"):
        register.holder("Again", foreign_id="X1", country="NO")
    assert holders.find_by_identity(register.company, ["191212121212", "nonsense"]) == {"191212121212": ann}


def test_holders_are_added_in_bulk_with_history_or_not_at_all(register, django_assert_max_num_queries):
    acting = {"user": register.user, "company": register.company}
    rows = [{"name": f"Holder {index}", "identity_number": person_number(index)} for index in range(300)]
    with pytest.raises(Refusal) as refused:
        holders.create_holders(**acting, rows=[*rows, rows[0], {"name": "Bad", "email": "no"}])
    assert (len(refused.value.problems), Holder.objects.count()) == (2, 0)

    with django_assert_max_num_queries(20):
        added = holders.create_holders(**acting, rows=rows)
    assert [one.name for one in added] == [row["name"] for row in rows]
    version = added[7].history.get()
    assert (version.history_user, version.identity_number) == (register.user, person_number(7))


def test_holders_are_found_however_the_name_is_written_and_sort_in_swedish(register):
    asa, firm = register.holder("Åsa Lindén", identity_number=NUMBER), register.holder("Fyr AB (publ)")
    for name in ("Örjan", "Ärla", "Zorn", "Asa Linden"):
        register.holder(name)
    everyone = register.company.holder_set.all()

    found = holders.find_by_name(register.company, ["LINDEN, ÅSA", "Aktiebolaget Fyr", "Nobody"])
    assert found == {"LINDEN, ÅSA": [asa], "Aktiebolaget Fyr": [firm]}
    for text in ("lind ÅS", "191212121212", "19121212", "121212"):
        assert list(holders.search(everyone, text)) == [asa]
    for text in ("1212", "19121212-12", "%", "\0_"):
        assert not holders.search(everyone, text)
    assert [one.name[0] for one in everyone] == list("AFZÅÄÖ")


def test_a_merge_joins_the_holdings_on_every_day_and_edits_no_movement(register, cast):
    keep = register.holder("Ann Berg", 100, email="ann@example.com")
    duplicate = register.holder(
        "Ann Lind", 50, identity_number=NUMBER, address="Gatan 1", email="old@example.com"
    )
    bo = register.holder("Bo")
    register.transfer(keep, duplicate, 100, MAR)
    pledges.record_pledge(**register.acting, holder=duplicate, warrants=5, pledged_on=MAR, pledgee="Bank")
    ledger.reserve(**register.acting, claims=[(cast.share, duplicate, 5)])
    certificates.certify_all(**register.acting)
    before = list(register.series.movements.values())

    merge(register, keep, duplicate)

    assert list(register.series.movements.values()) == before
    assert register.held(JAN) == register.held() == {"Ann Berg": 150}
    assert (keep.identity_number, keep.address, keep.email) == (NUMBER, "Gatan 1", "ann@example.com")
    assert (duplicate.current, duplicate.email) == (keep, "old@example.com")
    assert free_warrants(register.series, [keep.pk]) == {keep.pk: 140}
    assert list(holders.search(Holder.objects.all(), "lind")) == [keep]
    register.transfer(duplicate, bo, 140, FEB)  # more than either had by itself that day
    assert holding(register.series, duplicate, FEB) == 10

    last = merge(register, register.holder("Ann B"), keep)
    assert set(last.aliases()) == {last, keep, duplicate}
    assert register.held(JAN) == {"Ann B": 150}
    assert holders.find_by_identity(register.company, [NUMBER]) == {NUMBER: last}


def test_different_people_are_neither_suggested_nor_merged(register):
    ann, namesake = (register.holder("Ann Berg", identity_number=one) for one in (NUMBER, person_number(1)))
    assert not merging.likely_duplicates(register.company)
    with pytest.raises(Refusal, match="different identity numbers"):
        merge(register, ann, namesake)

    merge(register, ann, register.holder("Ann", identity_number=COORDINATION_NUMBER))
    assert holders.find_by_identity(register.company, [COORDINATION_NUMBER])[COORDINATION_NUMBER] == ann
    unnumbered = register.holder("Berg, Ann")
    assert list(merging.likely_duplicates(register.company)) == ["ann berg"]
    assert list(merging.namesakes(ann)) == [unnumbered]
