"""An issue to play with: 1 000 units of three shares and two warrants at 3.60, resolved on 2 June 2025."""

from datetime import date
from fractions import Fraction as F

from issuers.models import Stance
from issuers.services import voting
from warrants.readers.allotments import read_allotments
from warrants.services import allotments, claims, issue_decisions, issue_filings, issues, payments
from warrants.services.allotment_imports import import_rows
from warrants.services.issue_figures import Figures, rows_of

RESOLVED = date(2025, 6, 2)
LAST_DAY = date(2025, 6, 5)  # three bank days
DUE = date(2025, 6, 12)  # seven, past the National Day
DEADLINE = date(2025, 12, 2)
LIST = "Alfa Invest AB 600\nBerit Berg 300\nCarl Cederlund 100\n"


def votes(in_favour=1000):
    return {
        "votes_cast": F(1000),
        "votes_for": F(in_favour),
        "shares_represented": 1000,
        "shares_for": in_favour,
    }


class Play:
    def __init__(self, cast, rows=LIST, *, series=None, **details):
        self.cast, self.user = cast, cast.secretary
        defaults = {
            "name": "Issue",
            "shares_per_unit": 3,
            "share_class": cast.share_class,
            "unit_price": F("3.60"),
            "max_units": 1000,
            "resolved_on": RESOLVED,
            "subscription_bank_days": 3,
            "payment_bank_days": 7,
            "reasons": "Money is needed at once.",
            "price_basis": "Negotiated at arm's length.",
        }
        self.issue = issues.create_issue(user=self.user, company=cast.company, **defaults | details)
        self.by = {"user": self.user, "issue": self.issue}
        self.series = series or cast.series(name=f"TO {self.issue.name}")
        issues.set_part(**self.by, series=self.series, per_unit=2, enlarges=bool(series))
        if rows:
            self.paste(rows)

    def paste(self, text, **options):
        return import_rows(**self.by, rows=read_allotments(text.encode()).rows, **options)

    @property
    def figures(self):
        self.issue.refresh_from_db()
        return Figures(self.issue)

    @property
    def rows(self):
        self.issue.refresh_from_db()
        return list(rows_of(self.issue))

    def resolve(self, in_favour=1000):
        vote = votes(in_favour) if self.issue.route == "meeting" else {}
        issues.resolve(**self.by, day=RESOLVED, **vote)
        return self

    def subscribe(self):
        allotments.subscribe_in_full(**self.by, day=LAST_DAY)
        return self

    def carry(self, decision):
        free = [self.cast.chair, self.cast.director, self.cast.other_director]
        for director in [each for each in free if not decision.conflicted.contains(each)][:2]:
            voting.vote(user=director, decision=decision, stance=Stance.APPROVE)
        self.issue.refresh_from_db()
        return self

    def allot(self):
        return self.carry(issue_decisions.propose_allotment(**self.by))

    def to_payment(self):
        return self.resolve().subscribe().allot()

    def pay(self, index, amount, day=DUE, **more):
        payable = self.rows[index].payable
        return payments.record_payment(
            user=self.user, payable=payable, day=day, amount=F(amount), payer="P", **more
        )

    def claim(self, index, amount, **more):
        return claims.save_claim(
            **self.by, holder=self.rows[index].holder, basis="Loan", amount=F(amount), **more
        )

    def file(self, day=date(2025, 6, 16)):
        if self.figures.money.owed and self.issue.shares_per_unit:
            issue_filings.pay_in_full(**self.by, day=DUE)
        issue_filings.record_filing(**self.by, day=day)
        return self

    def register(self, day=date(2025, 6, 16)):
        return issue_filings.register(**self.by, day=day)
