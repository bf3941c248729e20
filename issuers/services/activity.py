"""The activity log: entries written with `log`, read together with the board's own records."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.apps import apps
from django.db.models import F, Model, Q, QuerySet, Value
from django.utils.translation import gettext as _

from issuers.base.languages import in_active_language, in_every_language
from issuers.models import Activity, BoardDecision, Company, MeetingCheck, Stance, User, Vote
from issuers.models.activity import Topic

GAPS = {"who": "{who}", "subject": "{subject}"}
# Where a line comes from, in the order of lines from the same instant.
WRITTEN, OPENED, VOTED, CHECKED, CLOSED = range(5)

Key = tuple[datetime, int, int]


@dataclass(frozen=True)
class Line:
    at: datetime
    topic: Topic
    sentence: str  # with {who} and {subject}
    who: User | None
    subject: Model | str

    def __str__(self) -> str:
        return self.sentence.replace("{who}", self.name).replace("{subject}", str(self.subject))

    @property
    def name(self) -> str:
        return self.who.name if self.who else "Optionsbok"


def log(
    sentence: object,
    *,
    company: Company,
    user: User | None,
    subject: Model | None = None,
    topic: Topic = Topic.CHANGE,
    **details: object,
) -> Activity:
    """`sentence` is a `gettext_lazy` with %(who)s, %(subject)s and a placeholder for each of `details`.

    Details are stored for ever. Give a holder, or anything named after one, as `subject` only.
    """
    return Activity.objects.create(
        company=company,
        user=user,
        topic=topic,
        sentences=in_every_language(lambda: str(sentence) % (details | GAPS)),
        subject_model=subject._meta.label_lower if subject else "",
        subject_id=subject.pk if subject else None,
    )


def keys(
    company: Company,
    *,
    topic: str = "",
    person: User | None = None,
    first: date | None = None,
    last: date | None = None,
) -> QuerySet[Any, Key]:
    """The log, newest first. Slice it, and hand the slice to `lines`."""
    sources: list[tuple[int, QuerySet[Any], str, str | None]] = [
        (WRITTEN, Activity.objects.filter(Q(topic=topic) if topic else Q()), "created_at", "user")
    ]
    if topic in ("", Topic.BOARD):
        sources += [
            (OPENED, BoardDecision.objects.all(), "created_at", None),
            (VOTED, Vote.objects.all(), "created_at", "director"),
            (CHECKED, MeetingCheck.objects.all(), "created_at", "director"),
            (CLOSED, BoardDecision.objects.exclude(closed_at=None), "closed_at", None),
        ]
    parts = []
    for source, records, when, who in sources:
        if person and not who:
            continue
        wanted = {"company": company, f"{when}__date__gte": first, f"{when}__date__lte": last, who: person}
        found = records.filter(**{str(name): value for name, value in wanted.items() if value})
        parts.append(
            found.order_by()
            .annotate(at=F(when), source=Value(source), number=F("pk"))
            .values_list("at", "source", "number")
        )
    return parts[0].union(*parts[1:], all=True).order_by("-at", "-source", "-number")


def lines(wanted: Iterable[Key]) -> list[Line]:
    """In the active language."""
    wanted = list(wanted)
    numbers = defaultdict(list)
    for _at, source, number in wanted:
        numbers[source].append(number)
    found = dict(_written(numbers[WRITTEN])) | dict(_of_the_board(numbers))
    return [found[source, number] for _at, source, number in wanted]


def people_in(company: Company) -> QuerySet[User]:
    """Those who have, or have had, a role."""
    ever = company.membership_set.model.history.filter(company=company).values("user_id")
    return User.objects.filter(pk__in=ever).order_by("name")


def _written(numbers: list[int]) -> Iterator[tuple[tuple[int, int], Line]]:
    entries = list(Activity.objects.filter(pk__in=numbers).select_related("user"))
    subjects = {
        label: apps.get_model(label)
        ._base_manager.select_related()
        .in_bulk({entry.subject_id for entry in entries if entry.subject_model == label} - {None})
        for label in {entry.subject_model for entry in entries} - {""}
    }
    for entry in entries:
        subject = subjects.get(entry.subject_model, {}).get(entry.subject_id) or _("a record since removed")
        sentence = in_active_language(entry.sentences)
        yield (WRITTEN, entry.pk), Line(entry.created_at, Topic(entry.topic), sentence, entry.user, subject)


def _of_the_board(numbers: dict[int, list[int]]) -> Iterator[tuple[tuple[int, int], Line]]:
    def line(at: Any, sentence: str, who: User | None, decision: BoardDecision) -> Line:
        return Line(at, Topic.BOARD, sentence % GAPS, who, decision)

    for decision in BoardDecision.objects.filter(pk__in=numbers[OPENED]):
        sentence = _("A proposal was put to the board: %(subject)s.")
        yield (OPENED, decision.pk), line(decision.created_at, sentence, None, decision)
    for vote in Vote.objects.filter(pk__in=numbers[VOTED]).select_related("decision", "director"):
        yield (VOTED, vote.pk), line(vote.created_at, _vote_sentence(vote), vote.director, vote.decision)
    checks = MeetingCheck.objects.filter(pk__in=numbers[CHECKED])
    for check in checks.select_related("meeting__decision", "director"):
        sentence = (
            _("%(who)s confirmed the record of the meeting on %(subject)s.")
            if check.confirms
            else _("%(who)s disputed the record of the meeting on %(subject)s.")
        )
        yield (CHECKED, check.pk), line(check.created_at, sentence, check.director, check.meeting.decision)
    outcomes: dict[str, str] = {
        BoardDecision.State.APPROVED: _("The board approved %(subject)s."),
        BoardDecision.State.REJECTED: _("The board rejected %(subject)s."),
        BoardDecision.State.VOID: _("A proposal became void: %(subject)s."),
    }
    for decision in BoardDecision.objects.filter(pk__in=numbers[CLOSED]):
        yield (CLOSED, decision.pk), line(decision.closed_at, outcomes[decision.state], None, decision)


def _vote_sentence(vote: Vote) -> str:
    sentences: dict[str, str] = {
        Stance.APPROVE: _("%(who)s voted for %(subject)s."),
        Stance.REJECT: _("%(who)s voted against %(subject)s."),
        Stance.ABSTAIN: _("%(who)s abstained from voting on %(subject)s."),
        Stance.CONFLICT: _("%(who)s had a conflict of interest in %(subject)s."),
    }
    return sentences[vote.stance] + (" " + _("Entered from the minutes.") if vote.meeting_id else "")
