"""The list of companies, a company's overview, and its details."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import FormPage, Link, ListAdmin, ModelForm, Page, column, field_of, page, site
from issuers.models import CapitalRecord, Company, ShareClass, ShareCount
from issuers.models.base import page_url
from issuers.services import companies
from issuers.services.capital import capital_history, capital_on, outside_articles

ARTICLES = _("Limits in the articles of association")


@admin.register(Company, site=site)
class CompanyList(ListAdmin):
    menu_position = 10
    menu_icon = "apartment"
    when_empty = _("You have no company yet.")
    list_display = ["name", "organisation_number", "traded"]
    list_filter = []
    search_fields = ["name", "organisation_number"]

    @column(_("marketplace"))
    def traded(self, company: Company) -> str:
        return company.marketplace or company.get_market_display()

    def get_buttons(self, request: Any) -> list[Link]:
        button = Link(_("Add a company"), reverse("admin:new_company"), is_primary=True)
        return [button] if companies.may_add_companies(request.user) else []


@page("change", route="")
class Overview(Page):
    model = Company
    template_name = "admin/issuers/company.html"

    def get_buttons(self) -> list[Link]:
        return [
            *self.link(_("History"), "history"),
            *self.link(_("Edit details"), "edit"),
            *self.link(_("Record an event"), "new_event", is_primary=True),
        ]

    def get_content(self) -> dict[str, Any]:
        company = self.record
        capital = capital_on(company, timezone.localdate())
        broken = capital and outside_articles(
            company, share_capital=capital.share_capital, shares=capital.shares
        )
        return {
            "capital": capital,
            "capital_history": capital_history(company),
            "broken_limits": broken or [],
            "share_classes": company.shareclass_set.all(),
            "members": company.membership_set.select_related("user"),
            "actions": company.corporateaction_set.reverse()[:8],
            "securities": company.security_set.all(),
        }


class CompanyForm(ModelForm):
    groups = [
        (_("The company"), companies.DETAILS),
        (_("Postal address"), companies.ADDRESS, _("It is the return address on letters to the holders.")),
        (ARTICLES, companies.ARTICLES),
    ]

    class Meta:
        model = Company
        fields = (*companies.DETAILS, *companies.ADDRESS, *companies.ARTICLES)


class NewCompanyForm(CompanyForm):
    share_class = field_of(ShareClass, "name", label=_("Share class"), initial=_("Ordinary shares"))
    votes = field_of(ShareClass, "votes")
    shares = field_of(ShareCount, "shares")
    treasury_shares = field_of(ShareCount, "treasury_shares")
    share_capital = field_of(CapitalRecord, "share_capital")
    currency = field_of(Company, "currency")
    since = field_of(CapitalRecord, "day", help_text=_("A day before the first event that you will record."))

    groups = [
        *CompanyForm.groups[:2],
        (
            _("Shares and capital"),
            ["share_class", "votes", "shares", "treasury_shares", "share_capital", "currency", "since"],
            _("Further share classes and later changes are added on the company's page."),
        ),
        CompanyForm.groups[2],
    ]
    folded = (ARTICLES,)


@page("new_company")
class NewCompany(FormPage):
    title = _("Add a company")
    form_class = NewCompanyForm
    success_message = _("The company has been added, with you as its secretary.")

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not companies.may_add_companies(request.user):
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)

    def save(self, values: dict[str, Any]) -> Company:
        return companies.create_company(user=self.user, **values)


@page("edit")
class EditCompany(FormPage):
    model = Company
    title = _("Edit details")
    form_class = CompanyForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def save(self, values: dict[str, Any]) -> None:
        companies.update_company(user=self.user, company=self.record, **values)


@page("choose_company")
class ChooseCompany(Page):
    """Leads to the company's page that `?then=` names."""

    title = _("Which company?")
    template_name = "admin/choose.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        name = request.GET.get("then", "change")
        if f"issuers_company_{name}" not in site.pages:
            raise Http404
        choices = [Link(company, page_url(company, name)) for company in Company.objects.kept_by(self.user)]
        if len(choices) == 1:
            return redirect(choices[0].url)
        return self.render_to_response(self.get_context_data(choices=choices))


class ShareClassForm(ModelForm):
    class Meta:
        model = ShareClass
        fields = ["name", "votes"]


@page("new_class")
class NewShareClass(FormPage):
    model = Company
    title = _("Add a share class")
    form_class = ShareClassForm
    success_message = _("The class has been added. Now record how many shares it has.")

    def save(self, values: dict[str, Any]) -> str:
        companies.add_share_class(user=self.user, company=self.record, **values)
        return page_url(self.record, "new_capital")


@page("change", route="")
class EditShareClass(FormPage):
    model = ShareClass
    form_class = ShareClassForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def get_return_url(self) -> str:
        return self.record.company.get_absolute_url()

    def save(self, values: dict[str, Any]) -> None:
        companies.update_share_class(user=self.user, share_class=self.record, **values)
