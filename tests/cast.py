"""The same people and company in every test, and the everyday things that they do."""

from copy import deepcopy
from datetime import date, datetime, time
from fractions import Fraction
from zoneinfo import ZoneInfo

from django.apps import apps
from django.core.files.base import ContentFile
from django.test import Client

from issuers.base.calendar import bank_days
from issuers.base.prices import DayQuote
from issuers.models import Stance, User
from issuers.services import actions, companies, people, quotes, voting
from issuers.services.jobs import run_due
from warrants.presets import all_presets
from warrants.rules.terms import Terms
from warrants.services import recalculations
from warrants.services.series import create_series

TODAY = date(2025, 6, 16)


def a_file(name="minutes.txt", content=b"Invented for a test."):
    return ContentFile(content, name=name)


def preset_terms(preset="fixed-all-dividends", *, strike=None, recalculation=None, **changes):
    """Exercise in June 2026, and a strike of 20 unless the preset fixes it from a price."""
    data = all_presets()[preset].terms.model_dump()
    data["exercise_periods"] = [{"start": date(2026, 6, 1), "end": date(2026, 6, 30)}]
    data["strike"] |= ({"price": "20"} if data["strike"]["price"] else {}) | (strike or {})
    data["recalculation"] |= recalculation or {}
    return Terms.parse(data | changes)


class Cast:
    """Prov AB has 1 000 000 shares with a quota value of 0.10, and a board of three."""

    _founded = None  # the first test's rows, for later ones to insert as they are

    def __init__(self, clock):
        self.clock = clock
        self.go_to(TODAY)
        if Cast._founded:
            rows, members = deepcopy(Cast._founded)
            for model, records in rows.items():
                model._base_manager.bulk_create(records)
            vars(self).update(members)
        else:
            self._found_through_the_services()
            tables = (model for model in apps.get_models() if model._meta.app_label == "issuers")
            rows = {model: list(model._base_manager.all()) for model in tables if not model._meta.proxy}
            members = {name: value for name, value in vars(self).items() if name != "clock"}
            Cast._founded = deepcopy((rows, members))

    def _found_through_the_services(self):
        self.secretary = User.objects.create_superuser("secretary@example.com", "Sara Secretary", "x")
        self.company = self.found("Prov AB", "559999-0008", self.secretary)
        self.share_class = self.company.shareclass_set.get()
        self.share = self.share_class.security
        self.chair = self.appoint("chair", is_chair=True)
        self.director = self.appoint("director", is_director=True)
        self.other_director = self.appoint("other-director", is_director=True)
        self.reader = self.appoint("reader")
        self.company.jobs.all().delete()

    def go_to(self, day):
        self.clock.move_to(datetime.combine(day, time(12), ZoneInfo("Europe/Stockholm")))

    def found(self, name, number, user):
        return companies.create_company(
            user=user,
            name=name,
            organisation_number=number,
            is_public=True,
            market="mtf",
            with_euroclear=True,
            share_class="Shares",
            shares=1_000_000,
            share_capital=Fraction(100_000),
            since=date(2020, 1, 1),
        )

    def appoint(self, key, **roles):
        person = User.objects.create_user(f"{key}@example.com", key.title(), "x", language="en")
        people.add_member(user=self.secretary, company=self.company, email=person.email, name="", **roles)
        return person

    def outsider(self):
        """A superuser, and the secretary of another company."""
        person = User.objects.create_superuser("outsider@example.com", "Outsider", "x")
        self.found("Annat AB", "559999-0016", person)
        return person

    def client(self, user):
        """Signed in, and in English."""
        User.objects.filter(pk=user.pk).update(language="en")
        client = Client()
        client.force_login(user)
        return client

    def series(self, preset="fixed-all-dividends", *, details=None, **changes):
        defaults = {"share_class": self.share_class, "max_warrants": 100_000, "issued_on": date(2024, 1, 10)}
        terms = preset_terms(preset, **changes)
        return create_series(
            user=self.secretary, company=self.company, terms=terms, **defaults | (details or {})
        )

    def event(self, kind, ex_date, **figures):
        return actions.record_action(
            user=self.secretary, company=self.company, kind=kind, ex_date=ex_date, **figures
        )

    def prices(self, price, first, last, *, without=(), security=None):
        """Every trading day averages `price`, by any method. What is stored for those days is replaced."""
        price, security = Fraction(price), security or self.share
        figures = (
            price * Fraction(11, 10),
            price * Fraction(9, 10),
            price,
            price,
            Fraction(100),
            100 * price,
        )
        rows = [DayQuote(day, *figures) for day in bank_days(first, last) if day not in without]
        seen = quotes.compare_quotes(security, rows).fingerprint
        return quotes.store_quotes(
            user=self.secretary, security=security, rows=rows, source="", replacing=seen
        )

    def work(self):
        """What beat and a worker would do by now."""
        recalculations.sweep()
        run_due()

    def open_decisions(self):
        self.work()
        return list(self.company.boarddecision_set.filter(state="open").reverse())

    def open_decision(self):
        (decision,) = self.open_decisions()
        return decision

    def decide(self, stance, decision=None):
        decision = decision or self.open_decision()
        for director in (self.chair, self.director):
            voting.vote(user=director, decision=decision, stance=stance, comment="Because.")
        self.work()
        return decision

    def approve(self, decision=None):
        return self.decide(Stance.APPROVE, decision)
