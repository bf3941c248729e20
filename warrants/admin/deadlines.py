"""The calendar across the user's companies, and each deadline's own page."""

from calendar import Calendar
from collections import defaultdict
from datetime import date
from functools import cached_property
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Count, F, QuerySet, Window
from django.db.models.functions import RowNumber
from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, ListAdmin, Page, ReasonForm, page, site
from issuers.base.calendar import FIRST_DAY, LAST_DAY, add_months, is_bank_day
from issuers.base.forms import LongTextField
from issuers.models import Company
from warrants.models import Deadline
from warrants.services import deadlines

MOST_IN_A_DAY = 4
LATE_SHOWN = 5
PER_PAGE = 50


@admin.register(Deadline, site=site)
class DeadlineList(ListAdmin):
    menu_position = 5
    menu_icon = "calendar_month"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return Month.as_view()(request)


class Month(Page):
    """`?month=2026-06` is a month, `?day=2026-06-24` lists one day, and `?late` lists all that is late."""

    title = pgettext_lazy("deadline", "Deadlines")
    template_name = "admin/warrants/deadlines/calendar.html"

    def get_buttons(self) -> list[Link]:
        return [Link(_("E-mail and calendar feed"), reverse("admin:deadline_settings"))]

    def get_content(self) -> dict[str, Any]:
        asked, today = self.request.GET, timezone.localdate()
        late = self.deadlines.late(today).reverse()
        content = {
            "companies": self.companies.values(),
            "company": self.companies.get(asked.get("company", "")),
        }
        if "day" in asked or "late" in asked:
            day = _day(asked["day"]) if "day" in asked else None
            rows = self.deadlines.filter(day=day) if day else late
            return {
                **content,
                "day": day,
                "paging": Paginator(rows.to_show(), PER_PAGE).get_page(asked.get("p")),
            }
        first = _day(f"{asked['month']}-01") if "month" in asked else today.replace(day=1)
        following = add_months(first, 1)
        return {
            **content,
            "month": first,
            "previous": add_months(first, -1),
            "following": following,
            "days": (days := self._days(first, following, today)),
            "is_empty": not any(day["deadlines"] for day in days),
            "next_deadline": self.deadlines.outstanding(today).filter(day__gte=following).first(),
            "late": late.to_show()[:LATE_SHOWN],
            "late_count": (count := late.count()),
            "has_more_late": count > LATE_SHOWN,
        }

    @cached_property
    def companies(self) -> dict[str, Company]:
        return {str(company.pk): company for company in Company.objects.visible_to(self.user)}

    @cached_property
    def deadlines(self) -> Any:
        own = Deadline.objects.visible_to(self.user)
        if not (asked := self.request.GET.get("company")):
            return own
        return own.filter(company=self.companies[asked]) if asked in self.companies else own.none()

    def _days(self, first: date, following: date, today: date) -> list[dict[str, Any]]:
        rows: QuerySet[Any] = self.deadlines.filter(day__gte=first, day__lt=following)
        counts = dict(rows.order_by().values_list("day").annotate(Count("pk")))
        open_first: list[Any] = ["is_done", F("ticked_at").asc(nulls_first=True), "pk"]
        ranked = rows.annotate(place=Window(RowNumber(), partition_by="day", order_by=open_first))
        shown = defaultdict(list)
        for row in (
            ranked.filter(place__lte=MOST_IN_A_DAY).select_related("company", "series").order_by("place")
        ):
            shown[row.day].append(row)
        return [
            {
                "day": day,
                "deadlines": shown[day],
                "more": counts.get(day, 0) - len(shown[day]),
                "is_today": day == today,
                "is_in_month": day.month == first.month,
                "is_bank_day": is_bank_day(day),
            }
            for day in Calendar().itermonthdates(first.year, first.month)
        ]


def _day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise Http404 from None
    if not FIRST_DAY <= day <= LAST_DAY:
        raise Http404
    return day


@page("change", route="")
class Overview(Page):
    model = Deadline
    template_name = "admin/warrants/deadlines/deadline.html"

    def get_title(self) -> Any:
        return self.record.get_kind_display()

    def get_trail(self) -> list[Any]:
        record = self.record
        return [each for each in (record.company, record.series, record.issue, record.action) if each]

    def get_buttons(self) -> list[Link]:
        deadline, buttons = self.record, []
        if deadline.ticked_at:
            buttons += self.link(Reopen.title, "reopen")
        elif deadline.is_ticked_by_hand:
            buttons += self.link(TickOff.title, "tick_off", is_primary=True)
        elif deadline.is_late:
            buttons += self.link(SetAside.title, "set_aside")
        if deadline.url:
            buttons.append(Link(_("Go to the matter"), deadline.url, is_primary=deadline.is_open))
        return buttons


class TickForm(Form):
    remark = LongTextField(
        label=pgettext_lazy("deadline", "Remark"),
        help_text=_("For example where it was published, or a case number."),
        required=False,
    )


@page("tick_off")
class TickOff(FormPage):
    model = Deadline
    title = submit_label = _("Tick off as done")
    introduction = _("Optionsbok cannot see that this has been done. Your name and the time are recorded.")
    logged_as = _("%(who)s ticked off the deadline %(subject)s.")
    form_class = TickForm

    def save(self, values: dict[str, Any]) -> None:
        deadlines.tick_off(user=self.user, deadline=self.record, **values)


@page("set_aside")
class SetAside(FormPage):
    model = Deadline
    title = submit_label = _("Set the deadline aside")
    introduction = _(
        "For a deadline that was missed and can no longer be met. If the act was done, record it instead."
    )
    logged_as = _("%(who)s set aside the missed deadline %(subject)s.")
    form_class = ReasonForm

    def save(self, values: dict[str, Any]) -> None:
        deadlines.set_aside(user=self.user, deadline=self.record, **values)


@page("reopen")
class Reopen(FormPage):
    model = Deadline
    title = submit_label = _("Reopen the deadline")
    logged_as = _("%(who)s reopened the deadline %(subject)s.")
    form_class = ConfirmForm

    def save(self, values: dict[str, Any]) -> str:
        deadlines.reopen(user=self.user, deadline=self.record)
        return f"{reverse('admin:warrants_deadline_changelist')}?month={self.record.day:%Y-%m}"
