from fractions import Fraction

from tests.api import Caller
from tests.cast import TODAY
from warrants.services.payments import open_payables, record_in_full


def test_the_longest_page_of_payments_can_be_read(cast):
    debts = [(each, Fraction(1), "Alva") for each in open_payables(cast.company, 1000, currency="SEK")]
    record_in_full(user=cast.secretary, company=cast.company, day=TODAY, debts=debts)

    assert len(Caller(cast).get("payments/", limit=1000)["results"]) == 1000
