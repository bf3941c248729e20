"""The lists of payments, of the bank's lines and of refunds due, and what they put on the home page."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Count, Prefetch, Q, QuerySet, prefetch_related_objects
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext, ngettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import (
    Link,
    ListAdmin,
    Page,
    Task,
    badge,
    column,
    company_button,
    page,
    site,
    task_source,
)
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.numbers import SPACE, parse_typed, show, show_amount
from issuers.models import Company, User
from issuers.models.base import page_url
from warrants.models import BankLine, Credit, Payable
from warrants.models.bank_files import PaymentEntry
from warrants.models.payments import MAX_MONEY
from warrants.services import bank_lines

UNMATCHED, MATCHED, SET_ASIDE = "unmatched", "matched", "set_aside"
STATES = {
    UNMATCHED: (pgettext_lazy("bank line", "To be matched"), "waiting"),
    MATCHED: (pgettext_lazy("bank line", "Matched"), "good"),
    SET_ASIDE: (pgettext_lazy("bank line", "Set aside"), "neutral"),
}


def payments_url(company: Company) -> str:
    return f"{reverse('admin:warrants_paymententry_changelist')}?company={company.pk}"


def lines_url(company: Company | None = None) -> str:
    """The queue of unmatched lines."""
    url = f"{reverse('admin:warrants_bankline_changelist')}?state={UNMATCHED}"
    return f"{url}&company={company.pk}" if company else url


def state_badge(line: Any) -> str:
    return badge(*STATES[SET_ASIDE if line.is_set_aside else UNMATCHED if line.left else MATCHED])


def _chosen_company(request: Any) -> Company | None:
    companies = {str(company.pk): company for company in Company.objects.visible_to(request.user)}
    return companies.get(request.GET.get("company", ""))


def _import_button(request: Any, company: Company | None) -> list[Link]:
    if company and Company.objects.kept_by(request.user).filter(pk=company.pk).exists():
        return [Link(_("Import a bank file"), page_url(company, "import_payments"), is_primary=True)]
    return company_button(request, _("Import a bank file"), "import_payments")


class MoneyList(ListAdmin):
    """Its search also finds an amount."""

    ordering = ["-day", "-pk"]

    def get_search_results(self, request: Any, queryset: Any, search_term: str) -> tuple[Any, bool]:
        found, has_duplicates = super().get_search_results(request, queryset, search_term)
        try:
            amount = parse_typed(search_term)
        except ValueError:
            return found, has_duplicates
        if (100 * amount).denominator == 1 and abs(amount) <= MAX_MONEY:
            found |= queryset.filter(amount__in=[amount, -amount])
        return found, has_duplicates

    @column(_("day of payment"), ordering="day")
    def paid_on(self, record: Any) -> str:
        return format_html('<span class="nowrap">{}</span>', record.day.isoformat())

    @column(_("amount"), ordering="amount", is_figure=True)
    def money(self, record: Any) -> str:
        return f"{show_amount(record.amount)}{SPACE}{record.currency}"


@admin.register(PaymentEntry, site=site)
class PaymentList(MoneyList):
    menu_position = 85
    menu_icon = "payments"
    introduction = _("Money that counts towards subscriptions, from bank files or recorded by hand.")
    when_empty = _("No payments yet. Import a bank file, or record a payment on its subscription.")
    list_display = ["paid_on", "payer", "money", "purpose", "source", "company"]
    list_select_related = ["company", "bank_match__line", "reversal"]
    search_fields = ["payer", "reference"]

    def prepare(self, records: list[Any]) -> None:
        credits = Credit.objects.select_related(*(f"payable__{path}" for path in bank_lines.WITH_OWNERS))
        prefetch_related_objects(records, Prefetch("credits", credits))

    @column(pgettext_lazy("payment", "for"))
    def purpose(self, payment: PaymentEntry) -> str:
        owners = dict.fromkeys(credit.payable.owner for credit in payment.credits.all())
        links = ((owner.get_absolute_url(), owner) for owner in owners if owner)
        return format_html_join(", ", '<a href="{}">{}</a>', links)

    @column(pgettext_lazy("payment", "source"))
    def source(self, payment: PaymentEntry) -> str:
        if payment.reverses_id:
            return badge(pgettext("bank source", "Correction"))
        if hasattr(payment, "reversal"):
            return badge(pgettext("bank source", "Undone"))
        if hasattr(payment, "bank_match"):
            return pgettext("bank source", "Bank file")
        return pgettext("bank source", "By hand")

    def get_buttons(self, request: Any) -> list[Link]:
        company = _chosen_company(request)
        scope = Q(company=company) if company else Q()
        lines = BankLine.objects.visible_to(request.user).filter(scope)
        query = f"?company={company.pk}" if company else ""
        buttons = []
        if waiting := bank_lines.unmatched(lines).count():
            buttons.append(
                Link(gettext("To be matched (%(count)s)") % {"count": show(waiting)}, lines_url(company))
            )
        elif lines.exists():
            buttons.append(
                Link(_("All from the bank"), reverse("admin:warrants_bankline_changelist") + query)
            )
        if due := bank_lines.refunds_due(Payable.objects.visible_to(request.user).filter(scope)).count():
            label = gettext("Refunds due (%(count)s)") % {"count": show(due)}
            buttons.append(Link(label, reverse("admin:refunds_due") + query))
        return buttons + _import_button(request, company)


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [(state, label) for state, (label, _tone) in STATES.items()]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        conditions = {
            UNMATCHED: Q(is_set_aside=False) & ~Q(left=0),
            MATCHED: Q(is_set_aside=False, left=0),
            SET_ASIDE: Q(is_set_aside=True),
        }
        return queryset.filter(conditions.get(self.value() or "", Q()))


@admin.register(BankLine, site=site)
class LineList(MoneyList):
    menu_position = 85
    introduction = _(
        "A payment counts for nothing until it is matched. Set aside those that are for something else."
    )
    when_empty = _("No bank file has been imported yet.")
    list_display = ["paid_on", "payer", "given", "money", "state", "company"]
    list_filter = [CompanyFilter, StateFilter]
    list_select_related = ["company"]
    search_fields = ["payer", "references", "message"]

    def get_queryset(self, request: Any) -> QuerySet[Any]:
        return bank_lines.with_state(super().get_queryset(request))

    def prepare(self, records: list[Any]) -> None:
        likely = bank_lines.likely_payers(line for line in records if not line.is_set_aside)
        for line in records:
            line.likely_payer = likely.get(line.pk)

    @column(_("reference given"))
    def given(self, line: BankLine) -> str:
        return Truncator(line.references or line.message).chars(40)

    @column(_("state"))
    def state(self, line: Any) -> str:
        if not line.likely_payer:
            return state_badge(line)
        return format_html('{} <span class="quiet">{}</span>', state_badge(line), _("Name and amount agree"))

    def get_buttons(self, request: Any) -> list[Link]:
        company = _chosen_company(request)
        buttons = [
            Link(
                _("All payments"),
                payments_url(company) if company else reverse("admin:warrants_paymententry_changelist"),
            )
        ]
        kept = Company.objects.kept_by(request.user).filter(Q(pk=company.pk) if company else Q())
        waiting = bank_lines.unmatched(BankLine.objects.filter(company__in=kept))
        if len(companies := list(kept.filter(pk__in=waiting.values("company"))[:2])) == 1:
            buttons.append(
                Link(_("Set aside all that are left"), page_url(companies[0], "set_aside_payments"))
            )
        return buttons + _import_button(request, company)


@page("refunds_due")
class RefundsDue(Page):
    title = _("Refunds due")
    template_name = "admin/warrants/bank/refunds.html"

    def get_content(self) -> dict[str, Any]:
        payables = Payable.objects.visible_to(self.user)
        if company := _chosen_company(self.request):
            payables = payables.filter(company=company)
        due = bank_lines.refunds_due(payables).select_related("company")
        paging = Paginator(due, 50).get_page(self.request.GET.get("p"))
        return {"paging": paging, "rows": [(each, min(each.paid, -each.owed)) for each in paging]}


@task_source
def unmatched_payments(user: User) -> Iterator[Task]:
    companies = Company.objects.kept_by(user)
    lines = bank_lines.unmatched(BankLine.objects.filter(company__in=companies))
    counts = dict(lines.order_by().values_list("company").annotate(count=Count("pk")))
    for company in companies.filter(pk__in=counts):
        count = counts[company.pk]
        title = ngettext("%(count)s payment is not matched", "%(count)s payments are not matched", count)
        detail = _("Until then the money counts towards no subscription.")
        yield Task(
            company,
            title % {"count": show(count)},
            detail,
            _("Match payments"),
            lines_url(company),
            "payments",
        )
