"""The terms on what ends a company or its free float: liquidation, merger, demerger and buy-out."""

from typing import Self

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import model_validator

from warrants.rules.choices import NoticeTime, StopsAt
from warrants.rules.spans import Span
from warrants.rules.values import Flag, Invalid, Value, about


class LiquidationTerms(Value):
    notice_time: NoticeTime = about(
        _("Holders are told"), _("When the company must tell of its intention."), NoticeTime.BEFORE_MEETING
    )
    notice: Span | None = about(
        _("Least notice before the meeting"), _("Leave empty if the terms ask for no notice."), None
    )
    early_until: Span | None = about(
        _("Early exercise ends before the meeting by"),
        _("It opens on the day when the holders are told. Leave empty if the terms have none."),
        None,
    )

    @model_validator(mode="after")
    def _one_time_for_the_notice(self) -> Self:
        if self.notice and self.notice_time != NoticeTime.BEFORE_MEETING:
            raise Invalid("notice", gettext("A notice that goes with the convening has no time of its own."))
        return self


class PlanTerms(LiquidationTerms):
    """A merger or a full demerger, whose plan a meeting approves or all shareholders sign."""

    notice_before_signing: Span | None = about(
        _("Least notice if all shareholders sign instead"),
        _("Leave empty if it is the same as before a meeting."),
        None,
    )
    stops_at: StopsAt = about(
        _("Exercise stops"), _("It resumes if the plan falls away."), StopsAt.RESOLUTION
    )
    signing_counts: Flag = about(
        _("A plan signed by all shareholders counts as approved"),
        _("Otherwise such a plan stops exercise only when it is registered."),
        True,
    )


class FinalDayTerms(Value):
    """An announcement after which the company sets a new last day for exercise."""

    new_last_day_within: Span | None = about(
        _("A new last day is set within"),
        _("Counted from the announcement. Leave empty if the terms have no new last day."),
        None,
    )
    reminder: Span | None = about(
        _("Holders are reminded before it by"), _("Leave empty if the terms ask for no reminder."), None
    )
    opens_early: Flag = about(
        _("The announcement opens exercise early"),
        _("Holders may then subscribe until the new last day."),
        True,
    )
    may_extend: Flag = about(
        _("The new last day may be later than the ordinary one"),
        _("Most terms only let it shorten the time."),
        False,
    )

    @model_validator(mode="after")
    def _reminds_of_something(self) -> Self:
        if self.reminder and not self.new_last_day_within:
            raise Invalid("reminder", gettext("There is no new last day to remind the holders of."))
        return self
