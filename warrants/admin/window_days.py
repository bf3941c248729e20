"""Forms for the days that move a series' exercise."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage, kept_apart
from issuers.admin.kit import Form, FormPage, Link, ReasonForm, field_of, page
from issuers.base.errors import Refusal
from issuers.base.forms import DayField, LongTextField
from issuers.models import Procedure, Role
from warrants.admin.holder_field import HolderField
from warrants.models import InsiderExtension, Series
from warrants.rules.procedures import latest_new_last_day
from warrants.services import window_days
from warrants.services.windows import Windows


def _reason_for_a_change() -> LongTextField:
    return LongTextField(
        label=_("Reason"), help_text=_("Needed only if you change a day that was recorded."), required=False
    )


class ReportsForm(Form):
    def __init__(self, *, series: Series, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        life = Windows(series).life()
        for number, period in enumerate(life.terms.exercise_periods, 1):
            if period.after_report:
                parts = {"length": period.after_report, "period": period}
                several = _("Report that opens period %(number)s") % {"number": number}
                self.fields[f"period_{number}"] = DayField(
                    label=several if len(life.periods) > 1 else _("Report date"),
                    help_text=_("%(length)s from the day after the report, within %(period)s") % parts,
                    initial=life.reports.get(number),
                    required=False,
                )
        if life.reports:
            self.fields["reason"] = _reason_for_a_change()


@page("reports")
class Reports(FormPage):
    model = Series
    title = _("Report date")
    introduction = _("Give the day on which the report is published. Correct it if the report is moved.")
    form_class = ReportsForm

    def get_form_options(self) -> dict[str, Any]:
        return {"series": self.record}

    def save(self, values: dict[str, Any]) -> None:
        reason = values.pop("reason", "")
        if not values:
            raise Refusal(str(_("No report opens this exercise period.")))
        days = {int(name.removeprefix("period_")): day for name, day in values.items()}
        window_days.set_report_dates(user=self.user, series=self.record, days=days, reason=reason)


class LastDayForm(Form):
    day = DayField(label=_("New last day"))

    def __init__(self, *, series: Series, procedure: Procedure, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        life = Windows(series).life()
        days = next(each for each in life.procedures if each.key == procedure.pk)
        if latest := latest_new_last_day(life.terms, days, life.ordinary_end):
            self.fields["day"].help_text = _("The terms allow no later last day than %(day)s.") % {
                "day": latest
            }
        if days.new_last_day:
            self.initial["day"] = days.new_last_day
            self.fields["reason"] = _reason_for_a_change()


@page("last_day")
class SetLastDay(FormPage):
    model = Series
    title = _("Set a new last day")
    introduction = _("No notice is valid after this day, unless the procedure falls away.")
    form_class = LastDayForm

    def get_procedure(self) -> Procedure:
        live = {str(each.pk): each for each in self.record.company.procedure_set.filter(is_cancelled=False)}
        if procedure := live.get(self.request.GET.get("procedure", "")):
            return procedure
        raise Http404

    def get_return_url(self) -> str:
        return self.get_procedure().get_absolute_url()

    def get_form_options(self) -> dict[str, Any]:
        return {"series": self.record, "procedure": self.get_procedure()}

    def save(self, values: dict[str, Any]) -> None:
        window_days.set_new_last_day(user=self.user, **self.get_form_options(), **values)


class ExtensionForm(Form):
    def __init__(self, *, extension: InsiderExtension, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not extension.pk:
            self.fields["holder"] = HolderField(extension.series.company, label=_("Holder"))
        for name in window_days.EXTENSION_DAYS:
            self.fields[name] = field_of(InsiderExtension, name, initial=getattr(extension, name))
        self.fields["reason"] = LongTextField(
            label=_("Reason"),
            help_text=_("Say who decided it, and when. Do not describe the inside information."),
        )


@page("extend")
class Extend(FormPage):
    model = Series
    title = _("Extend for a holder")
    introduction = _(
        "The company may let a holder who is barred by inside information subscribe once the bar has ended."
    )
    form_class = ExtensionForm

    def get_form_options(self) -> dict[str, Any]:
        return {"extension": InsiderExtension(series=self.record)}

    def get_buttons(self) -> list[Link]:
        return self.link(_("History"), "extensions")

    def save(self, values: dict[str, Any]) -> None:
        window_days.grant_extension(user=self.user, series=self.record, **values)


# The company's history is open to readers, and who has had inside information is not.
kept_apart.add(InsiderExtension)


@page("extensions")
class ExtensionHistory(HistoryPage):
    model = Series
    role = Role.SECRETARY
    title = _("Extensions for inside information")

    def get_versions(self) -> list[Any]:
        return [InsiderExtension.history.filter(series_id=self.record.pk)]


class ExtensionPage(FormPage):
    model = InsiderExtension

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.series]


@page("edit")
class EditExtension(ExtensionPage):
    form_class = ExtensionForm
    edits_record = True

    def get_title(self) -> Any:
        return _("Extension for %(holder)s") % {"holder": self.record.holder.current}

    def get_buttons(self) -> list[Link]:
        return self.link(_("Withdraw the extension"), "withdraw")

    def get_form_options(self) -> dict[str, Any]:
        return {"extension": self.record}

    def save(self, values: dict[str, Any]) -> None:
        window_days.update_extension(user=self.user, extension=self.record, **values)


@page("withdraw")
class WithdrawExtension(ExtensionPage):
    title = submit_label = _("Withdraw the extension")
    form_class = ReasonForm
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        window_days.withdraw_extension(user=self.user, extension=self.record, **values)
