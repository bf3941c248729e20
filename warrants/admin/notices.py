"""Notices to holders: the list, a notice's own page, and where they show on other pages."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage, describes
from issuers.admin.kit import (
    Link,
    ListAdmin,
    Page,
    Section,
    Task,
    badge,
    column,
    page,
    section,
    site,
    task_source,
)
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.languages import in_active_language
from issuers.models import Company, User
from issuers.models.base import page_url
from warrants.admin.dispatches import overview_of, steps_for
from warrants.models import Delivery, Notice, Publication, Tally
from warrants.models.subscriptions import STANDING
from warrants.rules.clauses import cite
from warrants.rules.deliveries import NEEDS_SECRETARY, State
from warrants.rules.notice_wording import as_typed
from warrants.services.holdings import tally
from warrants.services.notice_recipients import Audience
from warrants.services.notices import LANGUAGES, draft_of, part_labels
from warrants.services.recalculations import NewFigures

LATEST_SHOWN = 6


def state_badge(notice: Notice) -> str:
    if notice.given_on:
        return badge(pgettext("notice", "Given %(day)s") % {"day": notice.given_on}, "good")
    if notice.state == Notice.State.SENT:
        return badge(pgettext("notice", "Being sent"), "waiting")
    is_late = notice.due and notice.due < timezone.localdate()
    tone = "neutral" if notice.state != Notice.State.DRAFT else "bad" if is_late else "waiting"
    return badge(notice.get_state_display(), tone)


def name_of(notice: Notice) -> str:
    if notice.kind == Notice.Kind.FREE_TEXT:
        own = {code: each["subject"] for code, each in notice.wording.items() if each.get("subject")}
        subject = in_active_language({code: own.get(code) or next(iter(own.values())) for code in LANGUAGES})
        return subject.replace("{series}", notice.series.name).replace("{company}", notice.company.name)
    name = f"{notice.get_kind_display()}: {notice.action}" if notice.action else notice.get_kind_display()
    return gettext("%(notice)s (correction)") % {"notice": name} if notice.corrects_id else name


@admin.register(Notice, site=site)
class NoticeList(ListAdmin):
    menu_position = 75
    menu_icon = "mail"
    introduction = _("Drafted by themselves when the holders have something to be told.")
    when_empty = _("No notice yet. To write one of your own, open the series.")
    list_display = ["subject", "series", "company", "due", "status"]
    list_filter = [CompanyFilter, "state", "kind"]
    list_select_related = ["company", "series", "action"]

    @column(pgettext_lazy("to holders", "notice"))
    def subject(self, notice: Notice) -> str:
        return name_of(notice)

    @column(pgettext_lazy("notice", "state"))
    def status(self, notice: Notice) -> str:
        return state_badge(notice)


@page("change", route="")
class NoticePage(Page):
    model = Notice
    template_name = "admin/warrants/notices/notice.html"

    def get_title(self) -> str:
        return name_of(self.record)

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.series]

    def get_buttons(self) -> list[Link]:
        notice, buttons = self.record, []
        if notice.state == Notice.State.DRAFT:
            buttons += self.link(pgettext("notice", "Review and send"), "send", is_primary=True)
            buttons += self.link(_("Edit the wording"), "edit")
            buttons += self.link(_("Preview as a holder"), "preview")
            buttons += self.link(pgettext("notice verb", "Set aside"), "set_aside")
        elif notice.state == Notice.State.SET_ASIDE:
            buttons += self.link(_("Make it a draft again"), "take_up")
        elif notice.state == Notice.State.SENT:
            buttons += self.link(_("Delivery report (PDF)"), "report", notice.dispatch)
            buttons += self.link(_("Text to publish"), "text", notice.dispatch)
        if notice.recalculation:
            buttons += self.link(_("Press release"), "press_release", notice.recalculation)
        return buttons + self.link(_("History"), "history")

    def get_content(self) -> dict[str, Any]:
        notice = self.record
        cause = notice.recalculation or notice.action or notice.procedure
        content = {
            "status": state_badge(notice),
            "cause": notice.version.decision if notice.version else cause,
            "correction": notice.corrections.exclude(state=Notice.State.WITHDRAWN).first(),
            "is_late": notice.due and notice.due < (notice.given_on or timezone.localdate()),
        }
        if notice.state == Notice.State.SENT:
            return content | overview_of(self, notice.dispatch)
        if not (draft := draft_of(notice)):
            return content | {"own_wording": _wording_in_words(notice.wording).items()}
        audience = Audience.of(draft)
        return content | {
            "text": in_active_language(draft.sheet["texts"]),
            "lacks": draft.lacks(audience.languages() or {"sv"}),
            "holders": tally(notice.series).holders,
            "channels": audience.channels_in_words(),
            "notices_clause": cite(draft.causes.terms.clauses.notices),
        }


@page("history")
class NoticeHistory(HistoryPage):
    model = Notice


@describes(Notice, "wording")
def _wording_in_words(wording: dict[str, dict[str, str]]) -> dict[str, str]:
    labels = part_labels(gettext("Main content of the plan"))
    return {
        f"{labels[part]} ({LANGUAGES[code]})": as_typed(text)
        for code, parts in wording.items()
        for part, text in parts.items()
    }


for _key in ("cause", "essence"):
    describes(Notice, _key)(lambda _value: {})


def _listing(notices: QuerySet[Notice], *, with_series: bool = False, **more: Any) -> Section:
    shown = notices.exclude(state=Notice.State.WITHDRAWN).select_related("company", "series", "action")
    rows = [(notice, name_of(notice), state_badge(notice)) for notice in shown[:LATEST_SHOWN]]
    context = {"notice_rows": rows, "with_series": with_series, "notice_buttons": [], **more}
    return Section("admin/warrants/notices/section.html", context)


@section("series", position=60)
def on_the_series(series_page: Page) -> Section:
    series = series_page.record
    buttons = series_page.link(_("Write a notice"), "new_notice")
    if series.subscriptions.filter(stage__in=STANDING).exists():
        buttons += series_page.link(_("Press release on the outcome"), "outcome_release")
    return _listing(series.notices.all(), notice_buttons=buttons, list_of=series.company_id)


@section("action", position=20)
@section("procedure", position=20)
def on_the_cause(cause_page: Page) -> Section | None:
    field = "procedure" if cause_page.record._meta.model_name == "procedure" else "action"
    listing = _listing(Notice.objects.filter(**{field: cause_page.record}), with_series=True)
    return listing if listing.context["notice_rows"] else None


@section(f"decision:{NewFigures.name}", position=10)
def on_the_decision(decision_page: Page) -> Section | None:
    row = decision_page.record.recalculation
    if not hasattr(row, "enactment"):
        return None
    buttons = decision_page.link(_("Press release"), "press_release", row)
    return _listing(Notice.objects.filter(recalculation=row), notice_buttons=buttons)


@section("holder", position=60)
def on_the_holder(holder_page: Page) -> Section | None:
    own = Delivery.objects.filter(holder__in=holder_page.record.aliases(), pledge=None).order_by("-pk")
    latest = own.select_related("dispatch__notice__series").defer("dispatch__sheet")[:LATEST_SHOWN]
    return Section("admin/warrants/notices/holder.html", {"deliveries": latest}) if latest else None


def _draft_task(notice: Notice) -> Task:
    return Task(
        company=notice.company,
        title=gettext("A notice to the holders of %(series)s is drafted") % {"series": notice.series},
        detail=name_of(notice),
        button=gettext("Read the draft"),
        url=page_url(notice),
        icon="mail",
        tone="bad" if notice.due and notice.due < timezone.localdate() else "waiting",
        due=notice.due,
    )


def _draft_tasks(drafts: Iterable[Notice]) -> Iterator[Task]:
    """A company's drafts without a last day share one task, so that they do not crowd out the rest."""
    undated: dict[Company, list[Notice]] = defaultdict(list)
    for notice in drafts:
        if notice.due:
            yield _draft_task(notice)
        else:
            undated[notice.company].append(notice)
    listing = reverse("admin:warrants_notice_changelist")
    for company, own in undated.items():
        if len(own) == 1:
            yield _draft_task(own[0])
            continue
        title = gettext("%(count)s notices to holders are drafted") % {"count": len(own)}
        series = ", ".join(sorted({notice.series.name for notice in own}))
        url = f"{listing}?company={company.pk}&state__exact={Notice.State.DRAFT}"
        yield Task(company, title, series, gettext("Read the drafts"), url, icon="mail")


@task_source
def notices_to_give(user: User) -> Iterator[Task]:
    notices = Notice.objects.filter(company__in=Company.objects.kept_by(user))
    notices = notices.select_related("company", "series", "action")
    has_holders = Exists(Tally.objects.filter(series=OuterRef("series"), holders__gt=0))
    yield from _draft_tasks(notices.filter(has_holders, state=Notice.State.DRAFT))
    waiting = (*NEEDS_SECRETARY, State.TO_POST, State.TO_PUBLISH)
    of_it = {"dispatch__notice": OuterRef("pk")}
    to_marketplace = Publication.objects.filter(**of_it, outlet=Publication.Outlet.MARKETPLACE)
    sent = notices.filter(state=Notice.State.SENT)
    unfinished = (
        sent.filter(given_on=None)
        | sent.filter(Exists(Delivery.objects.filter(**of_it, state__in=waiting)))
        | sent.filter(~Exists(to_marketplace), dispatch__to_marketplace=True)
    )
    for notice in unfinished.select_related("dispatch"):
        yield from steps_for(notice.dispatch, about=f"{notice.series}, {name_of(notice)}")
