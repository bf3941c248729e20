"""Taking many notices a step at once. Each page shows what it will take before it does."""

from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.db.models import Count, Max, Q, Sum
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, Page, ReasonForm, Section, page, section
from issuers.base.errors import Refusal
from issuers.base.forms import DayField
from issuers.base.numbers import show
from issuers.models import BoardDecision, User
from issuers.models.base import page_url
from issuers.services.access import lock
from warrants.admin.ledger import paged
from warrants.admin.subscription_states import narrowed
from warrants.admin.subscriptions import table_of, trail_of
from warrants.models import Filing, Holder, Series, ShareAllotment
from warrants.models.subscriptions import RESERVING, Stage
from warrants.services import filings, subscription_steps
from warrants.services import subscription_rows as rows
from warrants.services.batches import batches
from warrants.services.subscription_jobs import take_step
from warrants.services.subscription_rows import Notices


class StepPage(FormPage):
    """It takes the notices that the query names and that meet `condition`."""

    model = Series
    template_name = "admin/warrants/subscriptions/step.html"
    success_message: Any = ""
    condition: ClassVar[Q]
    step: ClassVar[str]
    when_empty: Any
    most_at_once = 20_000

    @cached_property
    def notices(self) -> Notices:
        query = self.request.GET
        notices = narrowed(self.record, query, self.user).filter(self.condition)
        is_chosen = any(query.get(name) for name in ("n", "state", "q"))
        return notices if is_chosen or not self.is_dangerous else notices.none()

    def totals(self) -> dict[str, Any]:
        sums = {f"all_{name}": Sum(name) for name in ("warrants", "shares", "amount", "owed")}
        return self.notices.aggregate(count=Count("pk"), last=Max("pk"), **sums)

    def get_size(self) -> int:
        return len(self.request.GET.getlist("n")) or self.record.subscriptions.count()

    def get_version(self) -> str:
        return "-".join(map(str, self.totals().values()))

    def get_trail(self) -> list[Any]:
        return trail_of(self.record)

    def get_return_url(self) -> str:
        ticked = self.request.GET.getlist("n")
        only = narrowed(self.record, self.request.GET, self.user).first() if len(ticked) == 1 else None
        return only.get_absolute_url() if only else page_url(self.record, "subscriptions")

    def get_content(self) -> dict[str, Any]:
        return {"totals": self.totals(), **table_of(self, self.notices.order_by("number"))}

    def save(self, values: dict[str, Any]) -> Any:
        lock(self.record.company)
        seen, self._seen = self._seen, self.get_version()
        if seen != self._seen:
            raise Refusal(
                _("The notices have changed since the page was shown. Check them, and confirm again.")
            )
        return self.take(values)

    def take(self, values: dict[str, Any]) -> Any:
        wanted = self.notices.count()
        taken = take_step(user=self.user, series=self.record, step=self.step, notices=self.notices, **values)
        if taken == wanted:
            messages.success(self.request, _("Done. Notices: %(count)s.") % {"count": show(wanted)})
        elif taken is not None:
            text = _(
                "Done for %(count)s of %(all)s notices. The others were invalid, or were held, unpaid or "
                "not allotted on that day."
            )
            messages.warning(self.request, text % {"count": show(taken), "all": show(wanted)})


class PaymentDayForm(Form):
    day = DayField(label=_("Day of payment"), initial=timezone.localdate)


@page("pay_notices")
class PayInFull(StepPage):
    title = submit_label = _("Record full payment")
    introduction = _(
        "Each notice gets a payment of what is left to pay, as when an issuing agent has collected the money."
    )
    when_empty = _("Nobody owes anything.")
    form_class, condition, step = PaymentDayForm, rows.UNPAID, "pay_in_full"


class AllotForm(Form):
    def __init__(self, *args: Any, series: Series, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["conflicted"] = forms.ModelMultipleChoiceField(
            User.objects.filter(pk__in=[seat.user_id for seat in series.company.directors()]).order_by(
                "name"
            ),
            label=_("Directors who subscribe, or represent a subscriber"),
            help_text=_(
                "They cannot vote (ABL 8:23). Those who bear a subscriber's name are ticked already."
            ),
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )


@page("allot_shares")
class Allot(StepPage):
    title = _("Allot the new shares")
    introduction = _("The board allots the shares of all these notices in one decision (ABL 14:36).")
    when_empty = _(
        "No notice is ready for allotment. It must be paid, not held, and not with the board already."
    )
    submit_label = _("Put it to the board")
    success_message = _("The allotment has been put to the board.")
    form_class, condition = AllotForm, rows.TO_ALLOT

    def get_form_options(self) -> dict[str, Any]:
        likely = subscription_steps.likely_conflicted(self.record, self.notices)
        return {"series": self.record, "initial": {"conflicted": likely}}

    def take(self, values: dict[str, Any]) -> BoardDecision:
        return subscription_steps.propose_allotment(
            user=self.user, series=self.record, notices=self.notices, **values
        )


class ExecutionForm(Form):
    day = DayField(
        label=_("Entered as interim shares on"),
        initial=timezone.localdate,
        help_text=_(
            "This day decides which terms apply, and whether the shares take part in an issue or a dividend."
        ),
    )


@page("execute")
class Execute(StepPage):
    title = submit_label = _("Record the execution")
    introduction = _(
        "Enter the shares in the share register, or have Euroclear do so, and record the day here."
    )
    when_empty = _("No notice awaits execution. The board must allot the shares first.")
    form_class, condition, step = ExecutionForm, Q(stage=Stage.ALLOTTED), "execute"


@page("prepare_filing")
class PrepareFiling(StepPage):
    title = submit_label = _("Prepare the filing")
    introduction = _(
        "These notices become one filing, with a data sheet for Bolagsverket. Nothing is sent from here."
    )
    when_empty = _(
        "No shares are ready to be filed. They must be executed, finally settled and paid in full."
    )
    form_class, condition = Form, rows.TO_FILE

    def take(self, values: dict[str, Any]) -> Filing:
        return filings.prepare_filing(user=self.user, series=self.record, notices=self.notices)


@page("reject_notices")
class Reject(StepPage):
    title = submit_label = _("Reject the notices")
    introduction = _(
        "For a notice that is invalid, or still unpaid after a demand. The holder must be told at once. "
        "The warrants are released, and what has been paid is to be refunded."
    )
    when_empty = _("Tick the notices first. Only one that has not been executed can be rejected.")
    form_class, condition, step, is_dangerous = ReasonForm, Q(stage__in=RESERVING), "reject", True


@page("annul_notices")
class Annul(StepPage):
    title = submit_label = _("Annul the notices")
    introduction = _(
        "A holder cannot take a notice back. This is for one that should never have been entered. "
        "It stays on record with the reason, and the holder gets the warrants back."
    )
    when_empty = _("Tick the notices first. One that is part of a filing cannot be annulled.")
    form_class, step, is_dangerous = ReasonForm, "annul", True
    condition = Q(stage__in=(*RESERVING, Stage.EXECUTED), filing=None)


@page("undo_execution")
class UndoExecution(StepPage):
    title = submit_label = _("Undo the execution")
    introduction = _(
        "For a wrong day, or an execution that did not take place. The notices then stand as allotted."
    )
    when_empty = _("Tick the notices first. Only an execution that is not in a filing can be undone.")
    form_class, step, is_dangerous = ReasonForm, "undo_execution", True
    condition = Q(stage=Stage.EXECUTED, filing=None)


@page("note_difference")
class NoteDifference(StepPage):
    title = _("Note a difference")
    introduction = _(
        "These shares were registered at figures that the board has since corrected. Registered shares "
        "cannot be changed, so say how the holders have been compensated."
    )
    when_empty = _("No registered notice differs from the terms.")
    form_class, condition, step = ReasonForm, rows.OUTDATED & Q(stage=Stage.REGISTERED), "note_difference"


def allotted_rows(listed: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Rows of a `ShareAllotment`, with their holders and exact figures."""
    holders: dict[int, Holder] = {}
    for batch in batches({row["holder"] for row in listed}):
        holders |= Holder.objects.select_related("merged_into").in_bulk(batch)
    return [
        row
        | {"holder": holders[row["holder"]].current}
        | {name: Fraction(row[name]) for name in ("price", "amount", "claim_amount")}
        for row in listed
    ]


def allotted_totals(allotment: ShareAllotment) -> dict[str, Any]:
    listed = allotment.rows
    totals: dict[str, Any] = {
        name: sum(row[name] for row in listed) for name in ("warrants", "shares", "is_preliminary")
    }
    totals |= {name: sum(Fraction(row[name]) for row in listed) for name in ("amount", "claim_amount")}
    return totals | {"currency": listed[0]["currency"]}


@section(f"decision:{subscription_steps.AllotShares.name}")
def before_the_board(view: Page) -> Section:
    allotment = view.record.shareallotment
    paging = paged(view, allotment.rows)
    context = {"allotment": allotment, "paging": paging, "rows": allotted_rows(list(paging))}
    return Section(
        "admin/warrants/subscriptions/allotment.html", context | {"totals": allotted_totals(allotment)}
    )
