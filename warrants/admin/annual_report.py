"""The annual report's table of warrants: on the screen, as a spreadsheet and as a PDF."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, Link, Page, Section, page, section
from issuers.admin.kit.exports import ExportPage, Rows
from issuers.base import pdf
from issuers.base.calendar import ONE_DAY
from issuers.base.forms import DayField
from issuers.models import Company
from issuers.models.base import page_url
from warrants.admin import annual_report_tables as tables
from warrants.admin.register_papers import PaperPage
from warrants.rules.annual_report import financial_year, last_closed_year
from warrants.rules.values import Period
from warrants.services.annual_report import AnnualReport, annual_report

TITLE = _("Warrants in the annual report")
YEARS_OFFERED = 3


class PeriodForm(Form):
    """Any two days will do: a financial year can be shortened or extended, and a quarter is reported too."""

    start = DayField(label=_("First day of the period"))
    end = DayField(label=_("Last day of the period"))

    def clean(self) -> None:
        if len(self.cleaned_data) == 2 and self.cleaned_data["end"] < self.cleaned_data["start"]:
            self.add_error("end", _("The last day is before the first."))


def address(company: Company, name: str, year: Period) -> str:
    return f"{page_url(company, name)}?{urlencode({'start': year.start, 'end': year.end})}"


class AboutAYear(Page):
    model = Company
    title = TITLE

    @cached_property
    def form(self) -> PeriodForm:
        year = last_closed_year(timezone.localdate(), self.record.financial_year_end)
        is_asked = "start" in self.request.GET or "end" in self.request.GET
        return PeriodForm(self.request.GET if is_asked else {"start": str(year.start), "end": str(year.end)})

    @cached_property
    def report(self) -> AnnualReport:
        return annual_report(self.record, Period(**self.form.cleaned_data))

    def back_to_form(self) -> HttpResponse:
        return redirect(f"{page_url(self.record, 'annual_report')}?{self.request.GET.urlencode()}")


@page("annual_report")
class OnScreen(AboutAYear):
    template_name = "admin/warrants/annual_report.html"

    def get_buttons(self) -> list[Link]:
        if not (self.form.is_valid() and self.report.lines):
            return []
        return [
            Link("Excel", address(self.record, "annual_report_export", self.report.year)),
            Link("PDF", address(self.record, "annual_report_paper", self.report.year), is_primary=True),
        ]

    def get_content(self) -> dict[str, Any]:
        content = {"form": self.form, "years": list(self._years(timezone.localdate()))}
        return content | (tables.in_words(self.report) if self.form.is_valid() else {})

    def _years(self, day: date) -> Iterator[Link]:
        for _count in range(YEARS_OFFERED):
            year = financial_year(day, self.record.financial_year_end)
            name = "/".join(dict.fromkeys([str(year.start.year), str(year.end.year)]))
            yield Link(name, address(self.record, "annual_report", year))
            day = year.start - ONE_DAY


@page("annual_report_export")
class AsSpreadsheet(AboutAYear, ExportPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().get(request, *args, **kwargs) if self.form.is_valid() else self.back_to_form()

    def get_title(self) -> Any:
        return f"{_('Warrants')} {self.report.year.end}"

    def get_rows(self) -> Rows:
        return tables.as_cells(self.report)


@page("annual_report_paper")
class AsPaper(AboutAYear, PaperPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.paper(self._typeset) if self.form.is_valid() else self.back_to_form()

    def _typeset(self) -> tuple[str, bytes]:
        data = {
            "company": self.record.name,
            "number": self.record.organisation_number,
            "title": TITLE,
            "subtitle": str(self.report.year),
            "footer": _("Printed on %(day)s.") % {"day": timezone.localdate()},
            **tables.in_words(self.report),
        }
        return f"{self.record} {_('Warrants')} {self.report.year.end}", pdf.render("annual_report", data)


@section("company", position=40)
def leading_there(company_page: Page) -> Section | None:
    has_series = company_page.record.series_set.exists()
    return Section("admin/warrants/annual_report_section.html") if has_series else None
