"""A series that is open all of 2025, and the everyday things that are done with its notices."""

from datetime import date
from fractions import Fraction

from django.utils import timezone

from issuers.services.documents import begin_import
from tests.cast import a_file
from tests.register import Register
from warrants.models import Subscription
from warrants.services import (
    filings,
    payments,
    subscription_imports,
    subscription_reviews,
    subscription_steps,
)
from warrants.services.payments import with_balance
from warrants.services.subscriptions import enter_subscription

d = date.fromisoformat
YEAR = [{"start": "2025-01-01", "end": "2025-12-31"}]
FIXED = {
    "percent": None,
    "period": None,
    "floor": None,
    "cap": None,
    "may_be_postponed": False,
    "fixed_early": False,
}
PRESETS = (
    "fixed-large-dividends",
    "fixed-all-dividends",
    "premium-expert-review",
    "discount-floor-and-cap",
    "premium-net-strike",
)


class Desk(Register):
    def __init__(self, cast, preset="fixed-all-dividends", price="20", details=None, **terms):
        strike = {"strike": FIXED | {"price": price}} if price else {}
        terms = {"preset": preset, "exercise_periods": YEAR, **strike, **terms}
        given = {name: value for name, value in terms.items() if name != "exercise_periods" or value}
        super().__init__(cast, given, **details or {})

    def enter(self, holder, warrants=None, day=None, **more):
        day = d(day) if day else timezone.localdate()
        return enter_subscription(**self.acting, holder=holder, warrants=warrants, received_on=day, **more)

    def notice(self, warrants, name="Alva", **more):
        """From a new holder of just so many."""
        return self.enter(self.holder(name, warrants), warrants, **more)

    def only(self, *notices):
        return Subscription.objects.filter(pk__in=[notice.pk for notice in notices])

    def now(self, notice):
        return with_balance(self.only(notice)).get()

    def pay(self, notice=None, amount=None):
        today = timezone.localdate()
        if notice is None:
            return subscription_steps.pay_in_full(**self.acting, day=today)
        amount = Fraction(amount or self.now(notice).owed)
        return payments.record_payment(
            user=self.user, payable=notice.payable, day=today, amount=amount, payer=""
        )

    def allot(self):
        return self.cast.approve(subscription_steps.propose_allotment(**self.acting))

    def execute(self, day=None):
        return subscription_steps.execute(**self.acting, day=d(day) if day else timezone.localdate())

    def carry_through(self):
        self.pay()
        self.allot()
        self.execute()

    def register(self):
        filing, today = filings.prepare_filing(**self.acting), timezone.localdate()
        filings.record_filing(user=self.user, filing=filing, day=today)
        filings.register(user=self.user, filing=filing, day=today)
        return filing

    def go_to(self, day):
        self.cast.go_to(d(day))
        subscription_reviews.sweep()
        self.cast.work()

    def rights_issue(self, **more):
        """At an average of 200 the right is worth 16.93, so 190 becomes 175.172… and the ratio 1.08465."""
        figures = {"shares_before": 1_000_000, "max_new_shares": 500_000, "issue_price": Fraction("166.14")}
        period = {"period_start": d("2025-06-24"), "period_end": d("2025-07-04")}
        return self.cast.event("rights_issue", d("2025-06-18"), **figures | period | more)

    def fix_new_terms(self, price=200):
        self.go_to("2025-07-08")
        self.cast.prices(price, d("2025-06-24"), d("2025-07-04"))
        self.cast.approve()

    def agent_list(self, *lines, day=None):
        file = a_file("notices.csv", "\n".join(lines).encode())
        upload = begin_import(user=self.user, company=self.company, target="", file=file)
        record = subscription_imports.begin(**self.acting, upload=upload, day=day and d(day))
        self.cast.work()
        record.refresh_from_db()
        return record

    def confirm(self, record, **options):
        subscription_imports.confirm(user=self.user, record=record, **options)
        self.cast.work()
        record.refresh_from_db()
        return record.result
