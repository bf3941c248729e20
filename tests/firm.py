"""A law firm's installation of any size, for the benchmarks and for the tests that count queries.

All is entered through the services, with its days counted from today.
"""

import random
from datetime import timedelta
from fractions import Fraction
from itertools import accumulate

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from stdnum import luhn

from issuers.base.calendar import bank_days
from issuers.base.prices import DayQuote
from issuers.models import Company, Job, Stance, User
from issuers.models.base import page_url
from issuers.services import actions, companies, people, quotes, voting
from issuers.services.jobs import run, run_due
from tests.cast import preset_terms
from tests.notices import WORDING
from tests.register import person_number
from warrants.models import Holder, Series
from warrants.models.ledger import Kind
from warrants.rules.deliveries import State
from warrants.services import deliveries, filings, holders, ledger, notices, subscription_steps, subscriptions
from warrants.services.batches import batches
from warrants.services.notice_progress import note_if_given
from warrants.services.posting import Entry
from warrants.services.series import create_series

HOLDERS_PER_SMALL_SERIES = 8
SHARES = 10**10
_STEMS = "Alm Berg Björk Blom Dal Ek Fält Gran Hag Hed Holm Lind Lönn Mal Nord Ros Sand Sjö Ås Öster".split()  # noqa: SIM905
_ENDINGS = "berg blad borg dahl fors gren holm kvist lund löf man mark rot stedt ström vall".split()  # noqa: SIM905
_FATHERS = "Anders Johans Karls Nils Eriks Lars Ols Pers Svens Gustafs Jöns Hans Bengts Magnus".split()  # noqa: SIM905
GIVEN = "Anna Erik Maria Lars Åsa Karl Eva Björn Märta Nils Siv Göran Lena Per Ingrid René Ulla Örjan".split()  # noqa: SIM905
SURNAMES = [f"{father}son" for father in _FATHERS] + [stem + end for end in _ENDINGS for stem in _STEMS]
# The first surname is borne by 3 %, and the nth by ever fewer.
_SURNAME_WEIGHTS = list(accumulate(1 / (rank + 8) for rank in range(len(SURNAMES))))


def in_days(days):
    return timezone.localdate() + timedelta(days)


class Firm:
    """One secretary keeps every company, and the same two directors sit on every board."""

    def __init__(self):
        self.user, *self.directors = (
            User.objects.filter(email=f"{key}@firm.example").first()
            or User.objects.create_superuser(f"{key}@firm.example", key.title())
            for key in ("secretary", "chair", "director")
        )

    def company(self):
        number = Company.objects.count()
        digits = f"559990{number:03}"
        company = companies.create_company(
            user=self.user,
            name=f"Provbolag {number + 1} AB",
            organisation_number=digits + luhn.calc_check_digit(digits),
            is_public=True,
            market="mtf",
            with_euroclear=True,
            share_class="Aktier",
            shares=SHARES,
            share_capital=Fraction(SHARES, 10),
            since=in_days(-2000),
        )
        for person, role in zip(self.directors, ("is_chair", "is_director"), strict=True):
            people.add_member(user=self.user, company=company, email=person.email, name="", **{role: True})
        return company

    def series(self, company, opens_in=-200, open_for=400):
        period = {"start": in_days(opens_in), "end": in_days(opens_in + open_for)}
        return create_series(
            user=self.user,
            company=company,
            terms=preset_terms(name=f"TO {company.series_set.count() + 1}", exercise_periods=[period]),
            share_class=company.shareclass_set.get(),
            max_warrants=10**9,
            issued_on=in_days(-400),
        )

    def add_holders(self, series, count):
        """Invented people, born in the 1890s. Returns them."""
        first = Holder.objects.count()
        chance = random.Random(first)
        rows = [
            {
                "name": " ".join(
                    chance.sample(GIVEN, chance.randint(1, 2))
                    + chance.choices(SURNAMES, cum_weights=_SURNAME_WEIGHTS)
                ),
                "identity_number": person_number(index),
                "address": f"{chance.choice(_STEMS)}vägen {chance.randint(1, 199)}",
                "postcode": "999 99",
                "city": "Provköping",
                "email": f"innehavare{index}@example.com" if index % 2 else "",
                "account": f"{index + 1:012}",
                "language": "sv" if index % 20 else "en",
            }
            for index in range(first, first + count)
        ]
        added = holders.create_holders(user=self.user, company=series.company, rows=rows)
        entries = [Entry(Kind.ISSUE, in_days(-300), chance.randint(200, 9000), target=one) for one in added]
        ledger.post(user=self.user, series=series, entries=entries)
        return added

    def add_clients(self, series_count, per_client):
        """Small series, whose month of exercise falls anywhere in the coming four years.

        Of ten clients, one is in the middle of a rights issue, and one has new terms before its board.
        """
        for client, own in enumerate(batches(range(series_count), per_client)):
            with transaction.atomic():
                company = self.company()
                for _each in own:
                    opens_in = Series.objects.count() * 89 % 1460 - 10
                    self.add_holders(self.series(company, opens_in, open_for=30), HOLDERS_PER_SMALL_SERIES)
                if client % 10 == 0:
                    self.rights_issue(company, ends_in=3)
                elif client % 10 == 1:
                    self.bonus_issue(company)

    @transaction.atomic
    def subscribe(self, series, subscribers):
        """A notice from each, received today. Returns them as a query."""
        intake, before = subscriptions.Intake(series, subscribers), series.subscriptions.count()
        applications = (
            subscriptions.Application(holder=one, received_on=in_days(0), warrants=100 + one.pk % 100)
            for one in subscribers
        )
        subscriptions.store_accepted(intake, [intake.accept(each) for each in applications], self.user, "")
        return series.subscriptions.filter(number__gt=before, number__lte=before + len(subscribers))

    def carry_on(self, series, entered, until):
        """Take the notices as far as "paid", "allotted", "executed" or "registered"."""
        acting, today = {"user": self.user, "series": series, "notices": entered}, in_days(0)
        subscription_steps.pay_in_full(**acting, day=today)
        if until != "paid":
            self.approve(subscription_steps.propose_allotment(**acting))
        if until in ("executed", "registered"):
            subscription_steps.execute(**acting, day=today)
        if until == "registered":
            filing = filings.prepare_filing(**acting)
            filings.record_filing(user=self.user, filing=filing, day=today)
            filings.register(user=self.user, filing=filing, day=today)

    def add_subscriptions(self, series, subscribers):
        """In the middle of a period: half are registered, and a tenth stand at each stage before that."""
        tenth = len(subscribers) // 10
        stages = {"registered": 5, "executed": 1, "allotted": 1, "paid": 2, "": 1}
        for until, tenths in stages.items():
            entered = self.subscribe(series, subscribers[: tenths * tenth])
            subscribers = subscribers[tenths * tenth :]
            if until:
                self.carry_on(series, entered, until)

    def approve(self, decision):
        for director in self.directors:
            voting.vote(user=director, decision=decision, stance=Stance.APPROVE, comment="")

    def send_letters(self, series):
        notice = notices.write_notice(user=self.user, series=series, wording=WORDING)
        return deliveries.send_notice(user=self.user, notice=notice, channel="letter")

    def add_given_notice(self, series):
        """With a delivery for every holder. Its letters count as posted without having been set."""
        dispatch = self.send_letters(series)
        if not dispatch.deliveries.exists():
            run(deliveries.jobs_of(dispatch).get().pk)
        Job.objects.filter(pk__in=deliveries.jobs_of(dispatch).values("pk")).delete()
        dispatch.deliveries.update(state=State.POSTED, told_on=in_days(0), print_file=None)
        dispatch.print_files.all().delete()
        note_if_given(dispatch)

    def rights_issue(self, company, ends_in=-3):
        """Returns the bank days of its subscription period, which is two weeks long."""
        days = list(bank_days(in_days(ends_in - 14), in_days(ends_in)))
        actions.record_action(
            user=self.user,
            company=company,
            kind="rights_issue",
            ex_date=days[0],
            shares_before=SHARES,
            max_new_shares=SHARES // 2,
            issue_price=Fraction(15),
            period_start=days[2],
            period_end=days[-1],
        )
        return days[2:]

    def bonus_issue(self, company):
        first, _second, third, *_rest = bank_days(in_days(-14), in_days(0))
        figures = {"shares_before": SHARES, "shares_after": 2 * SHARES, "record_date": third}
        actions.record_action(user=self.user, company=company, kind="bonus_issue", ex_date=first, **figures)

    def add_prices(self, company, days):
        rows = [DayQuote(day, *map(Fraction, (26, 24, 25, 25, 100, 2500))) for day in days]
        security = company.shareclass_set.get().security
        quotes.store_quotes(user=self.user, security=security, rows=rows, source="")

    def grow(self, holder_count, series_count, per_client=5):
        """The first series has all these holders, a notice from a tenth of them and two notices to each."""
        main = main_series() or self.series(self.company())
        added = self.add_holders(main, holder_count)
        holders.update_holder(user=self.user, holder=added[-1], name="Anna Provlöf")
        self.add_subscriptions(main, added[::10])
        for _each in range(2):
            self.add_given_notice(main)
        self.add_clients(series_count - 1, per_client)
        run_due()


def main_series():
    return Series.objects.order_by("pk").first()


def main_pages():
    """Addresses by name. A search shows as many rows at any size: one person, or a full page."""
    series, holder_list = main_series(), reverse("admin:warrants_holder_changelist")
    register = page_url(series, "register")
    return {
        "home": reverse("admin:index"),
        "series": page_url(series),
        "register": register,
        "holder search, full name": f"{holder_list}?q=anna+provl%C3%B6f",
        "holder search, commonest surname": f"{holder_list}?q=andersson",
        "holder search, identity number": f"{holder_list}?q={person_number(7)}",
        "holder search, in the register": f"{register}?q=anna+provl%C3%B6f",
        "notices, the list": reverse("admin:warrants_notice_changelist"),
        "notices, one sent to all": page_url(series.notices.filter(state="sent").latest("pk")),
        "notices of subscription": page_url(series, "subscriptions"),
        "API holdings": f"/api/v1/series/{series.pk}/holdings/",
    }
