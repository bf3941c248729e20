"""One subscription notice."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage, describes, kept_apart
from issuers.admin.kit import Link, Page, page
from issuers.base.errors import Refusal
from warrants.admin.subscription_states import STATES, badges
from warrants.admin.subscriptions import RELATED, trail_of
from warrants.models import Subscription
from warrants.models.subscriptions import RESERVING, Stage
from warrants.rules.choices import DividendRight
from warrants.rules.subscriptions import count
from warrants.services import lapses
from warrants.services import subscription_rows as rows
from warrants.services.payments import with_balance
from warrants.services.subscription_rates import Rates
from warrants.services.subscriptions import exercise_details

kept_apart.add(Subscription)
for internal in ("list_key", "movement"):
    describes(Subscription, internal)(lambda _value: {})
describes(Subscription, "certificates")(
    lambda numbers: {gettext("Certificates handed in"): ", ".join(map(str, numbers))}
)


class NoticePage(Page):
    model = Subscription

    def get_trail(self) -> list[Any]:
        above = trail_of(self.record.series)
        return above if self.request.path == self.record.get_absolute_url() else [*above, self.record]


@page("change", route="")
class Overview(NoticePage):
    template_name = "admin/warrants/subscriptions/notice.html"

    def get_title(self) -> str:
        return self.record.title

    def get_buttons(self) -> list[Link]:
        notice = self.record
        buttons = self.link(_("History"), "history")
        if notice.stands:
            buttons += self.link(_("Correct"), "correct") + self.link(_("Subscription form"), "form")
        return buttons

    def get_content(self) -> dict[str, Any]:
        notice = with_balance(Subscription.objects.select_related(*RELATED)).get(pk=self.record.pk)
        rates, basis, refusal = Rates(notice.series), None, None
        try:
            basis = rates.basis(notice) if notice.stands else None
        except Refusal as error:
            refusal = error
        terms = rates.windows.facts.terms_on(notice.executed_on or rates.today)
        may_set_off = notice.stage == Stage.RECEIVED and notice.company.is_public and notice.amount
        offered = [
            (_("Record a payment"), "pay", notice.payable, True),
            (_("Record a refund"), "refund", notice.payable, notice.paid > 0),
            (_("Set off a claim"), "set_off", notice, may_set_off),
        ]
        allotment = notice.allotment
        return {
            "notice": notice,
            "badges": badges(notice),
            "basis": basis,
            "refusal": refusal,
            "corrected": basis and count(basis.rate, notice.warrants, notice.earlier_warrants),
            "terms": terms,
            "road": _road(notice),
            "to_refund": -notice.owed if self._meets(rows.TO_REFUND) else None,
            "invalid": notice.stands and rates.why_invalid(notice.received_on, notice.subscriber.pk),
            "missed": rates.missed_after_the_end(notice) if notice.stands else [],
            "not_brought_back": lapses.not_brought_back(notice.series, notice.subscriber, notice.received_on)
            if notice.late_reason and notice.stage in RESERVING
            else [],
            "account": exercise_details(notice.series).account,
            "allotment": allotment
            if allotment and (allotment.decision.is_open or allotment.decision.is_approved)
            else None,
            "dividends": _dividends(notice, terms.exercise.dividends_from),
            "settlements": notice.settlements.select_related("recalculation__decision").defer(
                "recalculation__case"
            ),
            "credits": notice.payable.credits.select_related("payment__reversal", "payment__created_by"),
            "money_buttons": [
                link
                for label, name, record, applies in offered
                if applies
                for link in self.link(label, name, record)
            ],
            "acts": list(self._acts(notice)),
        }

    def _meets(self, condition: Q) -> bool:
        return rows.having(Subscription.objects.filter(pk=self.record.pk), condition).exists()

    def _acts(self, notice: Any) -> Iterator[Link]:
        if self._meets(rows.TO_FILE):
            yield from self.link(_("Prepare the filing"), "prepare_filing", notice.series, is_primary=True)
        is_open = notice.stage in RESERVING or (notice.stage == Stage.EXECUTED and not notice.filing_id)
        for label, name, applies, is_next in [
            (_("Put it to the board"), "allot_shares", self._meets(rows.TO_ALLOT), True),
            (_("Record the execution"), "execute", notice.stage == Stage.ALLOTTED, True),
            (
                _("Note a difference"),
                "note_difference",
                notice.stage == Stage.REGISTERED and self._meets(rows.OUTDATED),
                True,
            ),
            (_("Undo the execution"), "undo_execution", is_open and notice.executed_on, False),
            (pgettext("subscription", "Reject"), "reject_notices", notice.stage in RESERVING, False),
            (_("Annul"), "annul_notices", is_open, False),
        ]:
            for link in self.link(label, name, notice.series) if applies else ():
                yield Link(label, f"{link.url}?n={notice.number}", is_next)


def _road(notice: Any) -> list[tuple[Any, bool, bool]]:
    """Each state, whether it has been reached, and whether it is the next."""
    order = ["received", "paid", "allotted", "executed", "registered"]
    if not notice.stands:
        return []
    reached = order.index(notice.stage) or int(notice.owed <= 0 and notice.price is not None)
    return [(STATES[key][0], index <= reached, index == reached + 1) for index, key in enumerate(order)]


def _dividends(notice: Subscription, rule: DividendRight) -> str:
    if day := notice.carries_dividends_after(rule):
        return gettext("From the first record date after %(day)s") % {"day": day}
    if rule == DividendRight.EXECUTION:
        return gettext("From the first record date after execution")
    return gettext("From the first record date after registration")


@page("history")
class History(NoticePage, HistoryPage):
    pass
