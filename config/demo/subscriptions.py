"""Notices at every point of the road: a staff programme that is being exercised, and preliminary ones."""

from datetime import date
from fractions import Fraction
from typing import Any

from django.core.files.base import ContentFile

from config.demo.cast import Cast, day
from warrants.models import Holder, Series, Subscription
from warrants.services import filings, payments, subscription_steps
from warrants.services.holdings import holdings
from warrants.services.subscriptions import enter_subscription, set_exercise_details


def load(cast: Cast) -> None:
    staff_programme(cast, Series.objects.get(company__name="Fiktiv Mjukvara AB"))
    during_a_reduction(cast, Series.objects.get(company__name="Provkraft AB"))


def enter(cast: Cast, series: Series, holder: Holder, warrants: int, on: date, **more: Any) -> Subscription:
    form = ContentFile("Påhittad anmälningssedel.\n".encode(), name=f"anmälan-{on}.txt")
    return enter_subscription(
        user=cast.secretary,
        series=series,
        holder=holder,
        warrants=warrants,
        received_on=on,
        form=form,
        **more,
    )


def staff_programme(cast: Cast, series: Series) -> None:
    user = cast.secretary
    acting: dict[str, Any] = {"user": user, "series": series}
    set_exercise_details(
        **acting, account="Bankgiro 991-2346", send_to="Fiktiv Mjukvara AB\nBox 2\n999 99 Provköping"
    )
    first, second, third, fourth, fifth = (row.holder for row in holdings(series)[:5])
    enter(cast, series, first, 20_000, day(-9))
    enter(cast, series, second, 12_500, day(-8))
    subscription_steps.pay_in_full(**acting, day=day(-8))
    subscription_steps.propose_allotment(**acting)
    cast.approve_at_meeting(series.company, day(-7))
    subscription_steps.execute(**acting, day=day(-7))
    filing = filings.prepare_filing(**acting)
    filings.record_filing(user=user, filing=filing, day=day(-6), case_number="000000/00")
    filings.register(user=user, filing=filing, day=day(-3))

    enter(cast, series, third, 5000, day(-2))
    subscription_steps.pay_in_full(**acting, day=day(-2))
    partly = enter(cast, series, fourth, 2000, day(-1))
    payments.record_payment(
        user=user, payable=partly.payable, day=day(-1), amount=Fraction(50_000), payer=fourth.name
    )
    enter(cast, series, fifth, 1500, day(-1))


def during_a_reduction(cast: Cast, series: Series) -> None:
    acting: dict[str, Any] = {"user": cast.secretary, "series": series}
    holder = holdings(series)[0].holder
    numbers = list(holder.certificates.filter(ended_on=None).values_list("number", flat=True))
    enter(cast, series, holder, 1234, day(-6), certificates=numbers)
    subscription_steps.pay_in_full(**acting, day=day(-6))
    subscription_steps.propose_allotment(**acting)
    cast.approve_at_meeting(series.company, day(-5))
    subscription_steps.execute(**acting, day=day(-4))
