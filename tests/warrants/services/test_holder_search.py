from issuers.models.base import page_url
from tests.register import Register, person_number
from warrants.models import Holder, SearchWord
from warrants.services import holders
from warrants.services.anonymising import anonymise
from warrants.services.holdings import holdings
from warrants.services.merging import merge_holders


def found(text):
    return [holder.name for holder in holders.search(Holder.objects.all(), text)]


def test_a_holder_is_found_by_the_beginning_of_any_word_and_by_its_numbers(cast):
    rows = [
        {"name": "Åsa Maria Öberg-Lindén", "account": "000012345678, Provbanken 55-6677"},
        {"name": "Anna Andersson", "email": "Anna@Example.com", "identity_number": "19121212-1212"},
        {"name": "Wiktor Aas", "foreign_id": "no-77", "country": "Norge"},
        {"name": "Fond 3 AB", "identity_number": "559999-0016", "account": "31"},
        {"name": "王小明"},
        {"name": "? ?"},
    ]
    asa, anna, wiktor, fund, wang, odd = (row["name"] for row in rows)
    holders.create_holders(user=cast.secretary, company=cast.company, rows=rows)

    expected = {
        **{text: [asa] for text in ("ÅSA", "åsa", "öBERG", "linden", "lind mar å", "Öberg-Lindén, Åsa")},
        **{text: [asa] for text in ("000012345678", "1234 5678", "1234", "556677", "provbanken 55")},
        **{text: [anna] for text in ("an", "anna anna", "anna@example.COM", "191212121212", "19121212-****")},
        **{text: [fund] for text in ("559999", "5599990016", "aktiebolaget fond 3")},
        "a": [anna, fund, wiktor],
        "NO-77": [wiktor],
        "王": [wang],
        "? ?": [odd],
        **{text: [] for text in ("asa", "berg", "anna öberg", "viktor", "anna@", "no-7", ":", "0", "")},
    }
    assert {text: found(text) for text in expected} == expected


def test_the_search_follows_edits_merges_and_anonymising(cast):
    register, by = Register(cast), {"user": cast.secretary}
    keep, duplicate = register.holder("Ann Berg"), register.holder("Ann Lind", email="lind@example.com")

    holders.update_holder(**by, holder=keep, name="Ann Dahl")
    assert (found("berg"), found("dahl")) == ([], ["Ann Dahl"])
    holders.update_holders(**by, company=cast.company, changes={keep.pk: {"name": "Ann Ek"}})
    assert (found("dahl"), found("ek")) == ([], ["Ann Ek"])

    merge_holders(**by, keep=keep, duplicate=duplicate, reason="The same.")
    assert found("ann") == found("lind") == found("lind@example.com") == ["Ann Ek"]

    anonymise(**by, holder=keep)
    assert found("anonymiserad") == ["Anonymiserad innehavare 1"]
    assert set(SearchWord.objects.values_list("word", flat=True)) == {"anonymiserad", "innehavare", "1"}


def test_a_search_stays_within_the_holders_and_the_series_given(cast):
    register, outsider = Register(cast), cast.outsider()
    other = outsider.memberships.get().company
    holders.create_holder(user=outsider, company=other, name="Ann Annan", identity_number=person_number(1))
    small, large = register.holder("Ann Berg", 1), register.holder("Ann Ek", 2)
    register.holder("Bo Ek", 3)
    elsewhere = Register(cast, {"name": "TO 2"}).holder("Ann Lind", 4)
    own = cast.company.holder_set.all()

    assert list(holders.search(own, "ann")) == [small, large, elsewhere]
    assert not holders.search(own, person_number(1))
    rows = holdings(register.series, among=holders.search(own, "ann"))
    assert [(row.holder, row.warrants) for row in rows] == [(large, 2), (small, 1)]


def test_only_a_secretary_can_confirm_a_masked_number_by_searching_for_it(cast):
    register = Register(cast)
    register.holder("Alva Provsson", 1, identity_number="19121212-1212")
    register.holder("Wiktor Provsson", 1, foreign_id="NO-77", country="Norge")
    register.holder("Provsson AB", 1, identity_number="559999-0016")
    pages = [
        page_url(register.series, "register"),
        page_url(register.series, "movements"),
        "/admin/warrants/holder/",
    ]
    secretary, reader = cast.client(cast.secretary), cast.client(cast.reader)

    for url in pages:
        for text, is_open in [
            ("19121212-1212", False),
            ("NO-77", False),
            ("19121212", True),
            ("559999-0016", True),
        ]:
            assert "Provsson" in secretary.get(url, {"q": text}).text
            assert ("Provsson" in reader.get(url, {"q": text}).text) == is_open


def test_the_longest_search_works_on_every_page_that_has_one(cast):
    register, text = Register(cast), "a b c d e f g 1 h i"
    register.holder(text, 1)
    pages = [page_url(register.series, name) for name in ("register", "movements", "subscriptions")]
    client = cast.client(cast.reader)

    for url in (*pages, "/admin/warrants/holder/", "/admin/warrants/subscription/"):
        assert client.get(url, {"q": text}).status_code == 200
        assert client.get(url, {"q": "191212"}).status_code == 200
