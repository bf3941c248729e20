"""A series' terms as data. Every field has a translated `title` and `description`, for the guided form."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from warrants.rules.choices import (
    Reading,
)
from warrants.rules.clauses import Clauses
from warrants.rules.exercise_terms import CutOffTerms, ExerciseTerms, HolderTerms, NoticeTerms
from warrants.rules.procedure_terms import FinalDayTerms, LiquidationTerms, PlanTerms
from warrants.rules.recalculation_terms import RecalculationTerms
from warrants.rules.spans import Span
from warrants.rules.strike_terms import NetStrikeTerms, StrikeTerms
from warrants.rules.values import (
    Day,
    Invalid,
    Name,
    Period,
    Positive,
    Value,
    about,
)


class ExercisePeriod(Period):
    strike: Positive | None = about(
        _("Strike in this period"), _("Leave empty unless this period has a strike of its own."), None
    )
    after_report: Span | None = about(
        _("Length, if a report opens the period"),
        _("The period then runs from the day after the report is published, within the two dates."),
        None,
    )


class Terms(Value):
    format: Literal[1] = about(
        _("Format version"), _("The version of the format that the terms are stored in."), 1
    )
    name: Name = about(_("Name of the series"), _("As the terms call it, such as TO 3 or 2025/2028."))
    shares_per_warrant: Positive = about(
        pgettext_lazy("terms", "Shares per warrant"),
        _("How many new shares one warrant gives at the outset, such as 1 or 1/3."),
    )
    exercise_periods: Annotated[tuple[ExercisePeriod, ...], Field(max_length=50)] = about(
        pgettext_lazy("terms", "Exercise periods"), _("The days on which holders may subscribe for shares.")
    )
    issuing_meeting: Day | None = about(
        _("Meeting whose resolutions do not count"),
        _("Give the day of the meeting that issued the warrants, if the terms exempt what it resolved."),
        None,
    )
    strike: StrikeTerms = about(pgettext_lazy("terms", "Strike"), _("What a holder pays for each new share."))
    recalculation: RecalculationTerms = about(
        pgettext_lazy("terms", "Recalculation"),
        _("How holders are compensated for issues, dividends and other events."),
    )
    net_strike: NetStrikeTerms | None = about(
        pgettext_lazy("terms", "Net strike"),
        _("Holders may choose to get fewer shares and pay only their quota value."),
        None,
    )
    exercise: ExerciseTerms = about(
        pgettext_lazy("clause", "Subscription and payment"),
        _("How a holder subscribes and pays, and what the new shares give."),
        ExerciseTerms(),
    )
    cut_offs: CutOffTerms = about(
        pgettext_lazy("clause", "Subscription around issues and dividends"),
        _("How early a holder must subscribe to take part, and what happens to a later notice."),
        CutOffTerms(),
    )
    liquidation: LiquidationTerms = about(
        pgettext_lazy("clause", "Liquidation"),
        _("A resolution to liquidate stops exercise. Holders are told first, and may subscribe early."),
        LiquidationTerms(),
    )
    merger: PlanTerms = about(
        pgettext_lazy("clause", "Merger"), _("The company is absorbed by another one."), PlanTerms()
    )
    demerger: PlanTerms = about(
        pgettext_lazy("clause", "Full demerger"),
        _("All assets and debts go to other companies, and the company is dissolved."),
        PlanTerms(),
    )
    parent_merger: FinalDayTerms = about(
        pgettext_lazy("clause", "Merger into the parent company"),
        _("A parent that owns every share absorbs the company, without a general meeting."),
        FinalDayTerms(),
    )
    buy_out: FinalDayTerms = about(
        pgettext_lazy("clause", "Compulsory buy-out"),
        _("The Companies Act's block during arbitration always applies. Some terms add a new last day."),
        FinalDayTerms(),
    )
    notices: NoticeTerms = about(
        pgettext_lazy("clause", "Notices to holders"),
        _("How the company must reach the holders."),
        NoticeTerms(),
    )
    holders: HolderTerms = about(
        pgettext_lazy("clause", "Holders and amendments"),
        _("Who counts as a holder, and how the terms can be changed."),
        HolderTerms(),
    )
    clauses: Clauses = about(
        _("Clause references"), _("Where each rule stands in the terms; shown in the working."), Clauses()
    )
    readings: tuple[Reading, ...] = about(
        _("Faults in the printed terms"), _("Each reading is shown to the board when it matters."), ()
    )

    @model_validator(mode="after")
    def _periods_follow_each_other(self) -> Self:
        if not self.exercise_periods:
            raise Invalid("exercise_periods", gettext("Give at least one exercise period."))
        for index, (earlier, later) in enumerate(pairwise(self.exercise_periods), 1):
            if later.start <= earlier.end:
                raise Invalid(
                    ("exercise_periods", index),
                    gettext("Each exercise period must start after the one before it has ended."),
                )
        return self
