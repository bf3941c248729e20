"""The terms on subscribing, on taking part in issues, and on reaching the holders."""

from datetime import date
from typing import Annotated

from django.utils.translation import gettext_lazy as _
from pydantic import Field

from warrants.rules.choices import (
    AmendmentRule,
    Channel,
    CountedFrom,
    DividendRight,
    DuringReconstruction,
    DuringReduction,
    Leftover,
    Newspaper,
    Pledgees,
)
from warrants.rules.spans import Span
from warrants.rules.values import Flag, Value, about

Channels = Annotated[tuple[Channel, ...], Field(min_length=1, max_length=len(Channel))]


class ExerciseTerms(Value):
    payment_within: Span | None = about(
        _("Time to pay"), _("Counted from the notice. Leave empty if payment is due at once."), None
    )
    insider_extension: Span | None = about(
        _("Extension for a holder with inside information"),
        _("How long after the bar has ended the company may let such a holder subscribe."),
        None,
    )
    leftover: Leftover = about(
        _("A leftover fraction of a share"),
        _("What happens when the warrants used do not give a whole number of shares."),
        Leftover.UNSTATED,
    )
    dividends_from: DividendRight = about(
        _("New shares get dividends once"),
        _("They count from the first record date after this."),
        DividendRight.EXECUTION,
    )
    during_reconstruction: DuringReconstruction = about(
        _("During a company reconstruction"),
        _("Bankruptcy always stops exercise. A reconstruction does so only if the terms say it."),
        DuringReconstruction.CONTINUES,
    )
    resolution_differs_on_dividends: Flag = about(
        _("The issue resolution says otherwise about dividends"),
        _("Tick if one names execution and the other registration. The terms are followed."),
        False,
    )
    per_account: Flag = about(
        _("Whole shares are counted for each account"),
        _("With Euroclear, warrants on a holder's different accounts are not added up."),
        False,
    )
    binding: Flag = about(
        _("The terms say that a notice is binding"), _("The holder cannot take it back."), True
    )
    certificates_handed_in: Flag = about(
        _("Certificates are handed in with the notice"),
        _("This applies where warrant certificates have been issued."),
        True,
    )

    def payment_due(self, received: date) -> date:
        return self.payment_within.after(received) if self.payment_within else received


class CutOffTerms(Value):
    before_meeting: Span | None = about(
        _("To take part, subscribe before the meeting by"),
        _("For an issue or split that a general meeting resolves. A later notice is held."),
        None,
    )
    before_dividend: Span | None = about(
        _("To get a dividend, subscribe before its record date by"),
        _("A later notice is held until after the record date. Leave empty if the terms hold none."),
        None,
    )
    board_issue: Span | None = about(
        _("Least time to take part in a board's issue"),
        _("The resolution names the last day. Leave empty if the terms set no least time."),
        None,
    )
    board_issue_from: CountedFrom = about(
        _("That time is counted from"), _("The day on which the least time starts."), CountedFrom.RESOLUTION
    )
    during_reduction: DuringReduction = about(
        _("During a capital reduction"),
        _("What happens to a notice before the new terms are fixed."),
        DuringReduction.PRELIMINARY,
    )
    bonus_issue_notice: Span | None = about(
        _("Notice of a bonus issue, before the meeting"),
        _("Not needed if the meeting has been convened by then. Leave empty if the terms ask for none."),
        None,
    )


class NoticeTerms(Value):
    channels: Channels = about(
        _("Notices may go by"), _("Any one of the ticked ways is enough."), (Channel.LETTER,)
    )
    channels_with_euroclear: Channels = about(
        _("If the warrants are with Euroclear, by"),
        _("The addresses are then those in Euroclear's register."),
        (Channel.LETTER,),
    )
    newspaper: Newspaper = about(
        _("Which newspaper"), _("It matters only if notices may go by newspaper."), Newspaper.NATIONAL
    )
    pledgees: Pledgees = about(
        _("Notices also go to pledgees"),
        _("Pledgees and others with a registered right to the warrants."),
        Pledgees.WITH_EUROCLEAR,
    )
    to_marketplace: Flag = about(
        _("Notices also go to the marketplace"),
        _("If the share is listed, they are published under the marketplace's rules too."),
        False,
    )

    def channels_for(self, *, with_euroclear: bool) -> tuple[Channel, ...]:
        return self.channels_with_euroclear if with_euroclear else self.channels

    def reaches_pledgees(self, *, with_euroclear: bool) -> bool:
        return self.pledgees == Pledgees.ALWAYS or (with_euroclear and self.pledgees != Pledgees.NEVER)


class HolderTerms(Value):
    amendment: AmendmentRule = about(
        _("The terms may be amended"),
        _("Besides what the law, a court or an authority requires."),
        AmendmentRule.NO_MATERIAL_LOSS,
    )
    nominee_is_holder: Flag = about(
        _("The terms say that a nominee counts as the holder"),
        _("The nominee then subscribes and gets the notices."),
        True,
    )
    transfer_follows_agreement: Flag = about(
        _("A transfer must follow any holders' agreement"),
        _("Such an agreement may give the company a right of first refusal."),
        False,
    )
    confidential: Flag = about(
        _("Holders' details are confidential"), _("They may not be given to others without cause."), True
    )
