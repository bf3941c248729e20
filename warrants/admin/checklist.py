"""The checklist that leads a new secretary. It stores nothing: a step is done when the record shows it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery
from django.urls import reverse
from django.utils.translation import gettext as _

from issuers.admin.kit import Page, Section, section
from issuers.models import Company, Membership, Quote, Security, User
from issuers.models.base import page_url
from issuers.services.companies import may_add_companies
from warrants.models import Series, Tally, UnitIssue

CALLED_OFF = (UnitIssue.State.CANCELLED, UnitIssue.State.LAPSED)
PUBLIC_BOARD = 3  # the fewest directors of a public company, ABL 8:46


@dataclass(frozen=True)
class Step:
    title: str
    is_done: bool = False
    detail: str = ""
    button: str = ""
    url: str = ""


def _with_progress(user: User) -> QuerySet[Any]:
    """The user's companies, newest first, with all that their steps ask about."""

    def first(records: QuerySet[Any]) -> Subquery:
        return Subquery(records.filter(company=OuterRef("pk")).order_by("pk").values("pk")[:1])

    def has(records: QuerySet[Any]) -> Exists:
        return Exists(records.filter(company=OuterRef("pk")))

    under_way = UnitIssue.objects.filter(parts__isnull=False).exclude(state__in=CALLED_OFF)
    return (
        Company.objects.kept_by(user)
        .annotate(
            board_size=Count("membership", filter=Q(membership__is_director=True)),
            has_chair=has(Membership.objects.filter(is_chair=True)),
            has_series=has(Series.objects.all()),
            has_holders=has(Tally.objects.filter(movements__gt=0)),
            has_prices=has(Quote.objects.all()),
            older_series=first(Series.objects.exclude(unit_parts__enlarges=False)),
            issue=first(under_way),
            share=first(Security.objects.filter(kind=Security.Kind.SHARE)),
        )
        .order_by("-pk")
    )


def _company_step(company: Company) -> Step:
    return Step(
        _("The company's details"),
        bool(company.address_lines),
        _("The postal address is missing. Letters to the holders carry it."),
        _("Add the address"),
        page_url(company, "edit"),
    )


def _board_step(company: Any) -> Step:
    size, title = company.board_size, _("The board")
    if size >= (PUBLIC_BOARD if company.is_public else 1):
        detail = _("A board of several has a chair, whose vote decides when the votes are even.")
        url = f"{company.get_absolute_url()}#people"
        return Step(title, size == 1 or company.has_chair, detail, _("Mark the chair"), url)
    detail = _("The directors approve each recalculation. Each gets an invitation by e-mail.")
    if size:
        detail = _("Invited so far: %(count)s. A public company has at least three.") % {"count": size}
    return Step(title, False, detail, _("Invite a director"), f"{page_url(company, 'new_person')}?director")


def _holders_step(company: Any) -> Step:
    title = _("The holders")
    if company.issue and not company.older_series:
        detail = _("They enter the register when the issue is registered.")
        return Step(
            title, company.has_holders, detail, _("Open the issue"), page_url(UnitIssue(company.issue))
        )
    detail = _("Upload Euroclear's list, or paste the register from a spreadsheet.")
    url = page_url(Series(company.older_series), "import_holders") if company.older_series else ""
    return Step(title, company.has_holders, detail, _("Import a holder list"), url)


def steps_for(company: Any) -> Iterator[Step]:
    yield _company_step(company)
    yield _board_step(company)
    yield Step(
        _("A warrant series"),
        company.has_series,
        _("Bring in a series that exists, from its terms document or a preset."),
        _("Add a warrant series"),
        page_url(company, "new_series"),
    )
    yield _holders_step(company)
    if company.is_listed:
        yield Step(
            _("The share's prices"),
            company.has_prices,
            _("Recalculations are made from them. Download the history from the marketplace."),
            _("Upload prices"),
            page_url(Security(company.share), "upload"),
        )


def _first_steps() -> list[Step]:
    detail = _("Have its organisation number, number of shares and share capital at hand.")
    later = (_("The board"), _("A warrant series"), _("The holders"), _("The share's prices"))
    first = Step(_("The company's details"), False, detail, _("Add a company"), reverse("admin:new_company"))
    return [first, *map(Step, later)]


def _checklist(template: str, company: Company | None, steps: list[Step]) -> Section | None:
    if not (left := [step for step in steps if not step.is_done]):
        return None
    context = {"company": company, "steps": steps, "done": len(steps) - len(left), "next": left[0]}
    return Section(f"admin/warrants/{template}.html", context)


@section("getting_started")
def on_the_home_page(home: Page) -> Section | None:
    """Of several unfinished companies the newest is shown. The others have their next step on their pages."""
    companies = _with_progress(home.user)
    if not companies and not home.user.memberships.exists() and may_add_companies(home.user):
        return _checklist("checklist", None, _first_steps())
    checklists = (_checklist("checklist", company, list(steps_for(company))) for company in companies)
    return next(filter(None, checklists), None)


@section("next_in_setting_up")
def where_a_step_ends(page: Page) -> Section | None:
    """Saves a trip to the home page between two steps."""
    company = _with_progress(page.user).filter(pk=page.record.company.pk).first()
    return _checklist("checklist_next", company, list(steps_for(company))) if company else None
