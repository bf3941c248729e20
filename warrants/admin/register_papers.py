"""Certificates and extracts from the register, as PDF."""

from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.admin.kit import Page, download, page
from issuers.admin.kit.exports import file_name
from issuers.base import pdf
from issuers.base.numbers import show, show_percent, show_ratio
from issuers.models import Company, Role
from issuers.models.base import page_url
from warrants.admin.ledger import RegisterFilter, paged
from warrants.admin.series import strike_text
from warrants.models import Certificate, Holder, Movement, Series
from warrants.services.holdings import holding, holdings, movements_of, totals
from warrants.services.pledges import pledges_on
from warrants.services.terms import standing_on

ROWS_AT_ONCE = 1000
MOST_ROWS = 2000  # a longer list is exported as a spreadsheet


class PaperPage(Page):
    """A PDF in the language that `?language=` names."""

    def paper(self, make: Callable[[], tuple[str, bytes]], language: str | None = None) -> HttpResponse:
        asked = self.request.GET.get("language")
        with translation.override(
            asked if asked in dict(settings.LANGUAGES) else language or self.user.language
        ):
            name, content = make()
        return download(content, file_name(name, "pdf"), "application/pdf")

    def too_long(self, back_to: str) -> HttpResponse:
        text = _("A PDF takes at most %(most)s rows. Export the list to Excel instead.")
        messages.error(self.request, text % {"most": show(MOST_ROWS)})
        return redirect(back_to)


def series_facts(series: Series, day: date) -> list[tuple[str, str]]:
    standing = standing_on(series, day)
    position, periods = standing.position, standing.terms.exercise_periods
    strikes = [
        position.model_copy(update={"strike": position.strike_in(n)}) for n in range(1, len(periods) + 1)
    ]
    return [
        (_("Class of shares"), str(series.share_class)),
        (_("Shares for each warrant"), show_ratio(position.shares_per_warrant)),
        (
            _("Strike per share"),
            "\n".join(map(strike_text, strikes)) if position.period_strikes else strike_text(position),
        ),
        (_("Subscription may take place"), "\n".join(f"{period.start} – {period.end}" for period in periods)),
    ]


def _letterhead(company: Company) -> dict[str, str]:
    return {"company": company.name, "number": company.organisation_number}


def certificates_pdf(series: Series, certificates: Sequence[Certificate]) -> tuple[str, bytes]:
    facts = {
        day: series_facts(series, day) for day in {certificate.issued_on for certificate in certificates}
    }
    title = _("Warrant certificate")
    data = {
        **_letterhead(series.company),
        "title": title,
        "series": series.name,
        "certificates": [_certificate(series, one, facts[one.issued_on]) for one in certificates],
        "terms": _(
            "The terms of the series govern the warrants. The figures above applied on the day of issue, and "
            "may be recalculated under the terms. The certificate is handed in when the warrants are used."
        ),
        "board": _("For the board"),
        "signing": _(
            "To be signed by at least half of the directors. An electronic signature may not be used "
            "(Swedish Companies Act, chapter 11, section 6)."
        ),
        "directors": [member.user.name for member in series.company.directors()] or ["", ""],
    }
    numbers = dict.fromkeys(str(one.number) for one in (certificates[0], certificates[-1]))
    return f"{series} {title} {'-'.join(numbers)}", pdf.render("certificate", data)


def _certificate(series: Series, certificate: Certificate, facts: list[tuple[str, str]]) -> dict[str, Any]:
    promise = _(
        "%(company)s gives the holder named here, or order, the right to subscribe for new shares "
        "in the company against payment in cash, under %(count)s warrants of the series %(series)s."
    )
    dates = [
        (_("The issue was resolved"), str(series.issued_on)),
        (_("Day of issue"), str(certificate.issued_on)),
    ]
    if certificate.replaces:
        dates.append((_("Replaces no."), ", ".join(map(str, certificate.replaces))))
    void = _("No longer valid, from %(day)s: %(why)s.")
    return {
        "number": _("No. %(number)s") % {"number": certificate.number},
        "holder": certificate.made_out_to,
        "identity": certificate.holder.number,
        "promise": promise
        % {"company": series.company, "count": show(certificate.warrants), "series": series},
        "facts": [(_("Number of warrants"), show(certificate.warrants)), *facts, *dates],
        "void": certificate.ended_on
        and void % {"day": certificate.ended_on, "why": certificate.get_ending_display().lower()},
    }


@page("paper")
class CertificatePaper(PaperPage):
    model = Certificate
    role = Role.SECRETARY

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.paper(
            lambda: certificates_pdf(self.record.series, [self.record]), self.record.holder.language
        )


@page("certificates_paper")
class CertificatesPaper(PaperPage):
    """The valid ones on one page of the series' list."""

    model = Series
    role = Role.SECRETARY

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        listed = paged(self, self.record.certificates.select_related("holder").reverse())
        if not (valid := [one for one in reversed(listed) if not one.ended_on]):
            messages.error(request, _("There is no valid certificate to print."))
            return redirect(page_url(self.record, "certificates"))
        return self.paper(lambda: certificates_pdf(self.record, valid))


def _table(
    heading: str, header: list[str], rows: list[list[str]], widths: list[int], **more: Any
) -> dict[str, Any]:
    """The last `figures` columns are aligned right."""
    return {
        "heading": heading,
        "header": header,
        "rows": rows,
        "widths": widths,
        "figures": 1,
        "total": None,
    } | more


def _pledge_table(pledges: Any) -> dict[str, Any]:
    rows = [[one.holder.name, f"{one.pledgee}\n{one.address}".strip(), show(one.warrants)] for one in pledges]
    return _table(_("Pledges"), [_("Holder"), _("Pledgee"), _("Warrants")], rows, [4, 4, 2])


def _extract(
    company: Company, subject: object, day: date, facts: Any, parts: list[dict[str, Any]]
) -> tuple[str, bytes]:
    title = _("Extract from the warrant register")
    data = {
        **_letterhead(company),
        "title": title,
        "subtitle": _("%(subject)s, at the end of %(day)s") % {"subject": subject, "day": day},
        "footer": _("Printed on %(day)s. The holders' details are confidential.")
        % {"day": timezone.localdate()},
        "facts": facts,
        "parts": parts,
    }
    return f"{title} {subject} {day}", pdf.render("register_extract", data)


def _kept_by_euroclear(series: Series) -> str:
    text = _("Euroclear Sweden keeps the register of these warrants. This is the company's own copy.")
    return text if series.with_euroclear else ""


def series_extract(series: Series, day: date) -> tuple[str, bytes]:
    figures = totals(series, day)
    facts = [
        *series_facts(series, day),
        (pgettext("register total", "Issued"), show(figures.issued)),
        (pgettext("register total", "Exercised"), show(figures.exercised)),
        (pgettext("register total", "Cancelled"), show(figures.cancelled)),
        (pgettext("register total", "Lapsed"), show(figures.lapsed)),
        (_("Outstanding"), show(figures.outstanding)),
    ]
    rows = [
        [
            row.holder.name + (f" ({_('Nominee').lower()})" if row.holder.is_nominee else ""),
            row.holder.masked_number,
            ", ".join(row.holder.address_lines),
            show(row.warrants),
            show_percent(Fraction(row.warrants, figures.outstanding)),
        ]
        for row in holdings(series, day)
    ]
    header = [_("Holder"), _("Identity number"), _("Address"), _("Warrants"), _("Share of all")]
    total = [_("In all"), "", "", show(figures.outstanding), ""]
    tables = [
        _table(_("Holdings"), header, rows, [24, 20, 26, 20, 10], figures=2, total=total),
        _pledge_table(pledges_on(series, day).select_related("holder")),
    ]
    part = {"heading": "", "note": _kept_by_euroclear(series), "facts": [], "tables": tables}
    return _extract(series.company, series, day, facts, [part])


def holder_extract(holder: Holder, day: date) -> tuple[str, bytes]:
    """It names no other holder."""
    details = [
        (_("Holder"), holder.name),
        (_("Identity number"), holder.masked_number),
        (_("Address"), "\n".join(holder.address_lines)),
        (_("Account"), holder.account),
    ]
    own, parts = set(holder.aliases().values_list("pk", flat=True)), []
    movements = list(_standing_movements(holder, day))
    for series in Series.objects.filter(pk__in={movement.series_id for movement in movements}):
        rows = [
            [str(one.day), one.get_kind_display(), ("+" if change > 0 else "−") + show(one.warrants)]
            for one in movements
            if one.series_id == series.pk and (change := (one.target_id in own) - (one.source_id in own))
        ]
        valid = series.certificates.filter(holder=holder, issued_on__lte=day).exclude(ended_on__lte=day)
        papers = [[str(one.number), str(one.issued_on), show(one.warrants)] for one in valid]
        tables = [
            _table(_("Movements"), [_("Day"), _("Movement"), _("Warrants")], rows, [4, 4, 2]),
            _table(_("Certificates"), [_("No."), _("Day of issue"), _("Warrants")], papers, [4, 4, 2]),
            _pledge_table(pledges_on(series, day).filter(holder=holder).select_related("holder")),
        ]
        facts = [(_("Number of warrants"), show(holding(series, holder, day))), *series_facts(series, day)]
        parts.append(
            {"heading": series.name, "note": _kept_by_euroclear(series), "facts": facts, "tables": tables}
        )
    if not parts:
        details.append((_("Number of warrants"), "0"))
    return _extract(holder.company, holder, day, [pair for pair in details if pair[1]], parts)


def _standing_movements(holder: Holder, day: date) -> QuerySet[Movement]:
    return movements_of(holder).filter(day__lte=day, reverses=None, reversal=None)


@page("extract")
class SeriesExtract(PaperPage):
    model = Series

    def is_long(self) -> bool:
        day, _text = RegisterFilter(self.request.GET).values()
        return ROWS_AT_ONCE < holdings(self.record, day).count() <= MOST_ROWS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        day, _text = RegisterFilter(request.GET).values()
        if holdings(self.record, day).count() > MOST_ROWS:
            return self.too_long(f"{page_url(self.record, 'register')}?day={day}")
        return self.paper(lambda: series_extract(self.record, day))


@page("extract")
class HolderExtract(PaperPage):
    model = Holder

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        (day, _text), holder = RegisterFilter(request.GET).values(), self.record.current
        if _standing_movements(holder, day).count() > MOST_ROWS:
            return self.too_long(holder.get_absolute_url())
        return self.paper(lambda: holder_extract(holder, day), holder.language)
