"""Reading the stored deadlines once the background work has been done."""

from datetime import date
from fractions import Fraction

from issuers.services.capital import Holding, record_capital
from issuers.services.companies import update_company
from issuers.services.procedures import record_procedure
from warrants.models import Deadline
from warrants.services import deadlines

d = date.fromisoformat


def derived(cast, kind=None, **filters):
    cast.work()
    deadlines.sweep()
    cast.work()
    return list(Deadline.objects.filter(**filters, **({"kind": kind} if kind else {})))


def the(cast, kind, **filters):
    (deadline,) = derived(cast, kind, **filters)
    return deadline


def days(cast, kind, **filters):
    return [str(each.day) for each in derived(cast, kind, **filters)]


def procedure(cast, kind="merger", **stages):
    stages = {name: d(day) if isinstance(day, str) else day for name, day in stages.items()}
    return record_procedure(user=cast.secretary, company=cast.company, kind=kind, **stages)


def list_on(cast, market="regulated"):
    update_company(user=cast.secretary, company=cast.company, market=market)


def shares_become(cast, shares, day):
    return record_capital(
        user=cast.secretary,
        company=cast.company,
        day=d(day),
        share_capital=Fraction(shares, 10),
        holdings={cast.share_class: Holding(shares)},
    )


def disclosure(cast):
    """Due on Monday 30 June 2025."""
    list_on(cast)
    shares_become(cast, 1_200_000, "2025-06-10")
    return the(cast, "disclosure")
