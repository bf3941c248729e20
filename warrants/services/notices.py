"""Drafting notices as their causes arise, and the secretary's work on a draft."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.languages import in_active_language, in_every_language
from issuers.models import User
from issuers.services.access import act_on, require_reason, store
from warrants.models import Notice, Series
from warrants.rules.notice_wording import PARTS, Wording, as_stored, one_line
from warrants.rules.notices import Cause
from warrants.services.followers import follower
from warrants.services.notice_causes import Causes

State = Notice.State
LINKS = ("action_id", "procedure_id", "recalculation_id", "version_id", "period")
LANGUAGES = dict(settings.LANGUAGES)


@follower
def draft_notices(series: Series) -> date | None:
    """Bring the drafts in line with their causes. The secretary's wording is never touched."""
    causes = Causes(series, timezone.localdate())
    known: dict[str, list[Notice]] = defaultdict(list)
    for notice in series.notices.exclude(cause="").order_by("pk"):
        known[notice.cause].append(notice)
    for key in dict.fromkeys([*known, *causes.standing]):
        _follow(series, causes.standing.get(key), known[key])
    return causes.next_change


def _follow(series: Series, cause: Cause | None, notices: list[Notice]) -> None:
    sent = next((each for each in reversed(notices) if each.state == State.SENT), None)
    draft = notices[-1] if notices and notices[-1] != sent else None
    essence = fingerprint(cause and cause.essence)
    if not cause or (sent.essence == essence if sent else _was_told_otherwise(series, cause)):
        if draft and draft.state == State.DRAFT:
            draft.state = State.WITHDRAWN
            store(draft, None)
        return
    if draft and draft.state == State.SET_ASIDE and draft.essence == essence:
        return
    draft = draft or Notice(
        company=series.company,
        series=series,
        cause=cause.key,
        corrects=sent,
        wording=sent.wording if sent else {},
    )
    draft.state, draft.kind, draft.essence, draft.due = State.DRAFT, cause.kind, essence, cause.due
    for name in LINKS:
        setattr(draft, name, cause.links.get(name))
    store(draft, None)


def _was_told_otherwise(series: Series, cause: Cause) -> bool:
    """The day on an event or a procedure says nothing of this series if another's notice put it there."""
    given = Notice.objects.filter(company=series.company_id, cause=cause.key, given_on__isnull=False)
    return cause.is_told and not given.exists()


def part_labels(summary: str) -> dict[str, str]:
    return {"subject": pgettext("notice", "Heading"), "text": pgettext("notice", "Text"), "summary": summary}


@dataclass
class Draft:
    """An unsent notice, as the record words it at this moment."""

    notice: Notice
    causes: Causes
    cause: Cause

    @cached_property
    def wordings(self) -> dict[str, Wording]:
        names = (one_line(self.notice.company.name), one_line(self.notice.series.name))
        contents = in_every_language(self.cause.describe)
        return {code: Wording(contents[code], self.notice.wording.get(code, {}), *names) for code in contents}

    @cached_property
    def sheet(self) -> dict[str, Any]:
        """All that the notice would say. Sending freezes it."""
        texts = in_every_language(lambda: self.wordings[translation.get_language() or ""].finished())
        if earlier := self.notice.corrects:
            for code, text in texts.items():
                with translation.override(code):
                    replaces = _("This notice replaces the one of %(day)s.") % {"day": earlier.dispatch.day}
                text["statements"].insert(0, replaces)
        return {
            "company": one_line(self.notice.company.name),
            "number": self.notice.company.organisation_number,
            "return_address": [one_line(line) for line in self.notice.company.address_lines],
            "series": one_line(self.notice.series.name),
            "rate": self.cause.rate.model_dump(mode="json"),
            "texts": texts,
        }

    def sheet_to_keep(self) -> dict[str, Any]:
        """A language that was left unwritten gets the other's text, in case it is needed later."""
        texts = self.sheet["texts"]
        written = [code for code in texts if not self.lacks({code})]
        return self.sheet | {
            "texts": {code: texts[code if code in written else written[0]] for code in texts}
        }

    @property
    def labels(self) -> dict[str, str]:
        return part_labels(in_active_language(self.wordings).content.summary_heading)

    def lacks(self, languages: set[str]) -> list[str]:
        """What must be written or mended before it goes to readers of these languages."""
        found, labels = [], self.labels
        for code in sorted(languages, key=list(LANGUAGES).index):
            wording = self.wordings[code]
            for part, text in wording.parts.items():
                problems = wording.faults(part) if text else [_("It has not been written.")]
                found += [f"{labels[part]} ({LANGUAGES[code]}): {problem}" for problem in problems]
        return found

    def typed_figures(self, languages: set[str]) -> list[str]:
        figures = (figure for code in sorted(languages) for figure in self.wordings[code].typed_figures())
        return list(dict.fromkeys(figures))


def draft_of(notice: Notice) -> Draft | None:
    """None if the notice is sent, or its cause has fallen away."""
    if notice.state in (State.SENT, State.WITHDRAWN):
        return None
    causes = Causes(notice.series, timezone.localdate())
    cause = causes.standing.get(notice.cause) if notice.cause else causes.free_text()
    return Draft(notice, causes, cause) if cause else None


def open_draft(notice: Notice, user: User) -> Draft:
    """How every service on a draft begins. It does not wait for a worker to notice changed facts."""
    act_on(notice, user)
    if notice.state == State.SENT:
        raise Refusal(_("The notice has been sent, and cannot be changed."))
    draft_notices(notice.series)
    notice.refresh_from_db()
    if notice.state != State.DRAFT or not (draft := draft_of(notice)):
        raise Refusal(_("This is no longer a draft: it has been set aside, or its cause has fallen away."))
    return draft


def blank_notice(series: Series) -> Notice:
    return Notice(company=series.company, series=series, kind=Notice.Kind.FREE_TEXT)


@transaction.atomic
def write_notice(*, user: User, series: Series, wording: Mapping[str, Mapping[str, str]]) -> Notice:
    """One in the secretary's own words, with no cause in the record."""
    act_on(series, user)
    return _reword(blank_notice(series), user, wording)


@transaction.atomic
def reword(*, user: User, notice: Notice, wording: Mapping[str, Mapping[str, str]]) -> Notice:
    """`wording` is by language and part. An empty part goes back to the standard text."""
    open_draft(notice, user)
    return _reword(notice, user, wording)


def _reword(notice: Notice, user: User, typed: Mapping[str, Mapping[str, str]]) -> Notice:
    draft = draft_of(notice)
    assert draft
    wording: dict[str, dict[str, str]] = {}
    for code, before in draft.wordings.items():
        standard = Wording(before.content, {}, before.company, before.series).parts
        given = {part: as_stored(typed.get(code, {}).get(part, "")) for part in standard}
        own = {part: text for part, text in given.items() if text and text != standard[part]}
        after = Wording(before.content, own, before.company, before.series)
        for part, text in own.items():
            if len(text) > PARTS[part]:
                too_long = _("This can be at most %(limit)s characters long.") % {"limit": PARTS[part]}
                raise Refusal(too_long, field=f"{part}_{code}")
            if faults := after.faults(part):
                raise Refusal(*faults, field=f"{part}_{code}")
        wording |= {code: own} if own else {}
    if not (notice.cause or any(own.keys() >= {"subject", "text"} for own in wording.values())):
        raise Refusal(_("Write a heading and a text, in at least one language."))
    notice.wording = wording
    return store(notice, user)


@transaction.atomic
def set_aside(*, user: User, notice: Notice, reason: str) -> None:
    """It comes back by itself only if its facts change."""
    open_draft(notice, user)
    notice.state = State.SET_ASIDE
    store(notice, user, require_reason(reason))


@transaction.atomic
def take_up(*, user: User, notice: Notice) -> None:
    act_on(notice, user)
    if notice.state != State.SET_ASIDE:
        raise Refusal(_("The notice has not been set aside."))
    notice.state = State.DRAFT
    store(notice, user)
    open_draft(notice, user)
