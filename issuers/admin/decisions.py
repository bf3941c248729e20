"""A board decision on one page: the proposal, where the vote stands, and the ballot."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.db.models import Exists, F, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import (
    ConfirmForm,
    Form,
    FormPage,
    Link,
    ListAdmin,
    ReasonForm,
    Task,
    badge,
    column,
    field_of,
    page,
    site,
    task_source,
)
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.forms import LongTextField
from issuers.models import BoardDecision, Company, Meeting, Role, Stance, User, Vote
from issuers.services import decisions, voting

MOST_TASKS = 20
State = BoardDecision.State
TONES = {State.OPEN: "waiting", State.APPROVED: "good", State.REJECTED: "bad", State.VOID: "neutral"}
STANCE_TONES = {Stance.APPROVE: "good", Stance.REJECT: "bad"}


def state_badge(decision: BoardDecision) -> str:
    return badge(decision.get_state_display(), TONES[State(decision.state)])


def deciding_meeting(decision: BoardDecision) -> Meeting | None:
    return decision.meetings.filter(answer__confirms=True).first()


def roll_of(decision: BoardDecision) -> list[dict[str, Any]]:
    """Each director with their stance in words: as it ended, or as it stands."""
    roll: Any = decision.roll or voting.roll_call(decision, voting.unconfirmed_meeting(decision))
    is_voting = decision.is_open and not voting.unconfirmed_meeting(decision)
    silent = _("Has not voted") if is_voting or decision.state == State.VOID else _("Did not take part")
    return [
        {
            **seat,
            "words": Stance(seat["stance"]).label if seat["stance"] else silent,
            "tone": STANCE_TONES.get(seat["stance"], "neutral"),
            "at": seat["at"] and datetime.fromisoformat(seat["at"]),
        }
        for seat in roll
    ]


@admin.register(BoardDecision, site=site)
class DecisionList(ListAdmin):
    menu_position = 70
    menu_icon = "how_to_vote"
    when_empty = _("Nothing has been put to a board yet.")
    list_display = ["subject", "company", "standing", "due", "decided_on"]
    list_filter = [CompanyFilter, "state"]
    list_select_related = ["company"]

    @column(_("matter"))
    def subject(self, decision: BoardDecision) -> str:
        return str(decision)

    @column(_("state"), ordering="state")
    def standing(self, decision: BoardDecision) -> str:
        return state_badge(decision)


class BallotForm(Form):
    comment = LongTextField(label=_("Comment"), help_text=_("Needed if you say no."), required=False)
    stance = forms.ChoiceField(choices=Stance.choices)


class DecidingPage(FormPage):
    """What is sent here may decide the matter."""

    model = BoardDecision

    def is_long(self) -> bool:
        return self.can_hand_over() and decisions.matter_of(self.record).is_long(self.record)


@page("change", route="")
class Decision(DecidingPage):
    """What is proposed comes from the slot `decision:<matter>`. The ballot is sent to the pages below."""

    role = Role.READER
    http_method_names = ["get", "head"]
    template_name = "admin/issuers/decision.html"
    form_class: ClassVar[type[Form]] = BallotForm

    def get_trail(self) -> list[Any]:
        return [self.record.company]

    def get_content(self) -> dict[str, Any]:
        decision = self.record
        meeting = voting.unconfirmed_meeting(decision)
        count = voting.tally(decision, meeting)
        is_director = decision.is_open and Role.DIRECTOR in self.roles
        is_barred = decision.conflicted.contains(self.user)
        is_chair = count.chair == self.user.pk and count.stances[self.user.pk] != Stance.CONFLICT
        return {
            "slot_name": f"decision:{decision.matter}",
            "roll": roll_of(decision),
            "tally": count,
            "leavers": voting.recent_leavers(decision),
            "own_vote": voting.latest_votes(decision).get(self.user.pk),
            "meeting": meeting or deciding_meeting(decision),
            "disputed": decision.is_open and decision.meetings.filter(answer__confirms=False).last(),
            "may_vote": is_director and not meeting and not is_barred,
            "is_barred": is_director and is_barred,
            "may_confirm": is_director and meeting and self.user.pk in voting.confirmers(meeting),
            "alerts": decision.price_alerts.select_related("security"),
            "board_buttons": self._board_buttons(
                is_director and is_chair and count.has_quorum and not meeting
            ),
        }

    def _board_buttons(self, may_close: bool) -> list[Link]:
        if not self.record.is_open:
            return []
        buttons = self.link(_("Record a meeting's decision"), "meeting")
        if may_close:
            buttons += self.link(_("Close the vote"), "close")
        if decisions.matter_of(self.record).can_be_withdrawn:
            buttons += self.link(_("Withdraw the proposal"), "withdraw")
        return buttons


class DirectorsAnswer(Decision):
    role = Role.DIRECTOR
    http_method_names = ["get", "post"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect(self.record)


@page("vote")
class CastVote(DirectorsAnswer):
    success_message = _("Your answer has been recorded.")

    def save(self, values: dict[str, Any]) -> None:
        voting.vote(user=self.user, decision=self.record, **values)


class MeetingAnswerForm(Form):
    comment = BallotForm.base_fields["comment"]
    confirms = forms.BooleanField(required=False)
    meeting = forms.ModelChoiceField(Meeting.objects.none())

    def __init__(self, *, decision: BoardDecision, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["meeting"].queryset = decision.meetings.all()  # type: ignore[attr-defined]


@page("confirm")
class AnswerMeeting(DirectorsAnswer):
    form_class = MeetingAnswerForm
    success_message = _("Your answer has been recorded.")

    def get_form_options(self) -> dict[str, Any]:
        return {"decision": self.record}

    def save(self, values: dict[str, Any]) -> None:
        voting.answer_meeting(user=self.user, **values)


class MeetingForm(Form):
    held_on = field_of(Meeting, "held_on")
    reference = field_of(Meeting, "reference")
    minutes = forms.FileField(label=_("The minutes"))

    def __init__(self, *, company: Company, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.directors = {f"director_{seat.user_id}": seat.user for seat in company.directors()}
        choices = [("", _("Choose…")), *Stance.choices, ("absent", _("Did not take part"))]
        for name, director in self.directors.items():
            self.fields[name] = forms.ChoiceField(label=director.name, choices=choices)
        self.groups = [
            (_("The meeting"), ["held_on", "reference", "minutes"]),
            (_("The board"), self.directors),
        ]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        answers = {director: values.pop(name, None) for name, director in self.directors.items()}
        stances = {
            director: Stance(answer) for director, answer in answers.items() if answer in Stance.values
        }
        return {**values, "stances": stances}


@page("meeting")
class RecordMeeting(DecidingPage):
    title = _("Record a meeting's decision")
    introduction = _("It takes effect when a director who attended has confirmed it.")
    form_class = MeetingForm
    success_message = _("The meeting has been recorded. Those who attended are asked to confirm it.")

    def get_form_options(self) -> dict[str, Any]:
        return {"company": self.record.company}

    def save(self, values: dict[str, Any]) -> None:
        voting.record_meeting(user=self.user, decision=self.record, **values)


@page("close")
class CloseVote(DecidingPage):
    role = Role.DIRECTOR
    title = submit_label = _("Close the vote")
    introduction = _(
        "Directors who have not answered count as absent, and the votes cast decide. "
        "Do this only when all have had a fair chance to take part."
    )
    form_class = ConfirmForm
    success_message = ""

    def save(self, values: dict[str, Any]) -> None:
        voting.close_vote(user=self.user, decision=self.record)


@page("withdraw")
class Withdraw(FormPage):
    model = BoardDecision
    title = submit_label = _("Withdraw the proposal")
    form_class = ReasonForm
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        decisions.withdraw(user=self.user, decision=self.record, **values)


@task_source
def open_decisions(user: User) -> Iterator[Task]:
    roles = user.memberships.filter(company=OuterRef("company"))
    own_vote = Vote.objects.filter(decision=OuterRef("pk"), director=user, meeting=None)
    to_confirm = Meeting.objects.filter(decision=OuterRef("pk"), answer=None)
    undecided: Any = BoardDecision.objects.visible_to(user).filter(state=State.OPEN)
    undecided = undecided.annotate(
        is_kept=Exists(roles.filter(is_secretary=True)),
        may_be_awaited=Exists(roles.filter(is_director=True)) & (~Exists(own_vote) | Exists(to_confirm)),
    ).filter(Q(is_kept=True) | Exists(roles.filter(is_director=True)))
    most_pressing = undecided.order_by("-may_be_awaited", F("due").asc(nulls_last=True), "-pk")
    rows: Any = list(voting.with_votes(most_pressing)[: MOST_TASKS + 1])
    for decision in rows[:MOST_TASKS]:
        company, url = decision.company, decision.get_absolute_url()
        style: dict[str, Any] = {"icon": "how_to_vote", "due": decision.due}
        if voting.awaits(decision, user):
            if voting.unconfirmed_meeting(decision):
                yield Task(
                    company,
                    _("Confirm the meeting's decision"),
                    decision,
                    _("Read and confirm"),
                    url,
                    **style,
                )
            else:
                yield Task(company, _("Your vote is needed"), decision, _("Read and vote"), url, **style)
        elif decision.is_kept and not voting.tally(decision).quorum_is_possible:
            yield Task(
                company,
                _("The board cannot reach a quorum"),
                decision,
                _("See what can be done"),
                url,
                tone="bad",
                **style,
            )
        elif decision.is_kept:
            yield Task(
                company, _("Awaiting the board"), decision, _("Follow the vote"), url, tone="neutral", **style
            )
    if rows[MOST_TASKS:]:
        url = f"{reverse('admin:issuers_boarddecision_changelist')}?state__exact={State.OPEN}"
        title, detail = _("More matters await a board"), _("The list of decisions has all of them.")
        yield Task(rows[-1].company, title, detail, _("Open the decisions"), url, "how_to_vote")
