"""The demo's people, and the everyday things that they do."""

import random
from datetime import date
from fractions import Fraction
from typing import Any

from django.contrib.auth.hashers import make_password
from django.core.files.base import ContentFile
from django.utils import timezone
from stdnum import luhn

from issuers.base.calendar import add_bank_days, bank_days
from issuers.base.numbers import round_to
from issuers.base.prices import DayQuote
from issuers.models import BoardDecision, Company, Security, Stance, User
from issuers.services import companies, people, quotes, voting
from issuers.services.jobs import run_due
from warrants.models import Series
from warrants.presets import all_presets
from warrants.rules.terms import Terms
from warrants.services.series import create_series

PASSWORD = "optionsbok-demo"
PEOPLE = {
    "sekreterare": ("Secretary", "Sara Sekreterare"),
    "ordforande": ("Chair", "Olle Ordförande"),
    "ledamot": ("Director", "Lena Ledamot"),
    "ledamot2": ("Director", "Lars Ledamot"),
    "revisor": ("Reader", "Rut Revisor"),
}
SIGN_INS = [(role, f"{key}@demo.example") for key, (role, _name) in PEOPLE.items()]


def day(offset: int) -> date:
    """So many bank days from today."""
    return add_bank_days(timezone.localdate(), offset)


def period(first: int, last: int) -> dict[str, date]:
    return {"start": day(first), "end": day(last)}


class Cast:
    def __init__(self) -> None:
        password = make_password(PASSWORD)  # once, since hashing is slow by design
        self.secretary, self.chair, self.director, self.other_director, self.reader = (
            User.objects.create(
                email=f"{key}@demo.example", name=name, password=password, is_superuser=key == "sekreterare"
            )
            for key, (_role, name) in PEOPLE.items()
        )

    def found(self, name: str, *, shares: int, quota_value: str, **details: Any) -> Company:
        digits = f"55999900{Company.objects.count() + 1}"
        capital = shares * Fraction(quota_value)
        defaults = {"is_public": True, "market": "mtf", "with_euroclear": True, "share_class": "Stamaktier"}
        company = companies.create_company(
            user=self.secretary,
            name=name,
            organisation_number=digits + luhn.calc_check_digit(digits),
            shares=shares,
            share_capital=capital,
            since=day(-600),
            address=f"Påhittade gatan {Company.objects.count() + 1}",
            postcode="999 99",
            city="Provköping",
            min_capital=capital,
            max_capital=4 * capital,
            min_shares=shares,
            max_shares=4 * shares,
            **{"marketplace": "Påhittade börsen", **defaults, **details},
        )
        for person in (self.chair, self.director, self.other_director, self.reader):
            people.add_member(
                user=self.secretary,
                company=company,
                email=person.email,
                name=person.name,
                is_director=person != self.reader,
                is_chair=person == self.chair,
            )
        return company

    def issue_series(
        self,
        company: Company,
        preset: str,
        name: str,
        exercise: dict[str, date],
        strike: dict[str, Any],
        **details: Any,
    ) -> Series:
        data = all_presets()[preset].terms.model_dump()
        data |= {"name": name, "exercise_periods": [exercise], "strike": data["strike"] | strike}
        details.setdefault("share_class", company.shareclass_set.first())
        return create_series(user=self.secretary, company=company, terms=Terms.parse(data), **details)

    def trade(
        self, security: Security, price: str, first: int, last: int = -1, without: date | None = None
    ) -> None:
        """A seeded random walk around `price`, with now and then a day that has only a bid."""
        chance = random.Random(f"{security.company.name}{first}")
        level = centre = Fraction(price)
        tick = Fraction(1, 100 if centre > 5 else 1000)
        rows = []
        for trading_day in bank_days(day(first), day(last)):
            level += (centre - level) / 8 + level * Fraction(chance.randint(-18, 18), 1000)
            middle = round_to(level, tick)
            spread = round_to(level * Fraction(chance.randint(4, 15), 1000), tick)
            volume = Fraction(chance.randint(8_000, 90_000))
            if chance.randrange(14):
                traded = (middle + spread, middle - spread, middle - tick, middle, volume, volume * middle)
                rows.append(DayQuote(trading_day, *traded))
            else:
                rows.append(DayQuote(trading_day, bid=middle - spread))
        rows = [row for row in rows if row.date != without]
        quotes.store_quotes(user=self.secretary, security=security, rows=rows, source="Påhittade kurser")

    def open_decision(self, company: Company) -> BoardDecision:
        run_due()
        return company.boarddecision_set.get(state=BoardDecision.State.OPEN)

    def approve_at_meeting(self, company: Company, held_on: date) -> None:
        meeting = voting.record_meeting(
            user=self.secretary,
            decision=self.open_decision(company),
            held_on=held_on,
            stances=dict.fromkeys([self.chair, self.director, self.other_director], Stance.APPROVE),
            minutes=ContentFile("Påhittat styrelseprotokoll.\n".encode(), name=f"protokoll-{held_on}.txt"),
        )
        voting.answer_meeting(user=self.chair, meeting=meeting, confirms=True)
