"""The points on which one set of terms differs from another. Each choice has a translated `label`."""

from django.db.models.enums import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Method(TextChoices):
    HIGH_LOW = "high_low", _("Mean of each day's highest and lowest paid price")
    VWAP = "vwap", _("Volume-weighted over the whole period")
    DAILY_VWAP = "daily_vwap", _("Mean of each day's volume-weighted price")


class RoundingMode(TextChoices):
    HALF_UP = "half_up", _("To the nearest, a tie upwards")
    HALF_DOWN = "half_down", _("To the nearest, a tie downwards")
    UP = "up", _("Always upwards")
    DOWN = "down", _("Always downwards")


class EarlierEvents(TextChoices):
    APPLY_AFTER_FIXING = "apply_after_fixing", _("Fix the strike first, then recalculate it")
    RECALCULATE_BOUNDS = "recalculate_bounds", _("Recalculate floor, cap and shares per warrant at once")


class SubscriptionRight(TextChoices):
    THEORETICAL = "theoretical", _("Always the theoretical value")
    TRADED = "traded", _("As traded, otherwise the theoretical value")


class RightValue(TextChoices):
    AS_GIVEN = "as_given", _("An entered value if there is one, otherwise as traded")
    TRADED = "traded", _("As traded, otherwise an entered value")
    ENTERED = "entered", _("Always calculated or assessed, and entered")


class TreasuryEvent(TextChoices):
    BONUS_ISSUE = "bonus_issue", pgettext_lazy("step", "Bonus issue")
    SPLIT = "split", pgettext_lazy("step", "Split or reverse split")
    RIGHTS_ISSUE = "rights_issue", pgettext_lazy("step", "Rights issue of shares")


class UnlistedDividend(TextChoices):
    FORMULA = "formula", _("The usual formula, with the share's assessed value")
    SUBTRACT = "subtract", _("The dividend is subtracted from the strike")
    ABOVE_PROFIT = "above_profit", _("The usual formula, if the dividends also exceed the year's profit")


class Equivalence(TextChoices):
    IF_EQUIVALENT = "if_equivalent", _("If the board finds it equivalent to a compulsory reduction")
    ALWAYS = "always", _("Always recalculated")
    NEVER = "never", _("Never recalculated")


class DemergerThreshold(TextChoices):
    NONE = "none", _("No, the whole consideration counts")
    APPLIES = "applies", _("Yes, as for a dividend")
    BOARD_DECIDES = "board_decides", _("Unclear: show both results and let the board choose")


class Recalculator(TextChoices):
    COMPANY = "company", pgettext_lazy("who", "The company")
    BOARD = "board", pgettext_lazy("who", "The board")
    BANK = "bank", pgettext_lazy("who", "The company, or its bank if the warrants are with Euroclear")


class Valuer(TextChoices):
    INDEPENDENT = "independent", pgettext_lazy("who", "An independent valuer")
    BOARD = "board", pgettext_lazy("who", "The board, keeping the warrant's value unchanged")
    COMPANY = "company", pgettext_lazy("who", "The company, keeping the warrant's value unchanged")


class Leftover(TextChoices):
    UNSTATED = "unstated", _("The terms do not say; only whole shares can be issued")
    WHOLE_SHARES = "whole_shares", _("Only whole shares can be subscribed for")
    DISREGARDED = "disregarded", _("The fraction is disregarded")
    SOLD = "sold", _("With Euroclear, the bank sells it if possible and pays out the price less costs")


class DividendRight(TextChoices):
    EXECUTION = "execution", _("The subscription has been executed")
    REGISTRATION = "registration", _("Bolagsverket has registered the shares")


class DuringReconstruction(TextChoices):
    CONTINUES = "continues", _("Holders may still subscribe")
    WITH_CONSENT = "with_consent", _("Holders may still subscribe; the administrator's consent may be needed")
    STOPS = "stops", _("Holders may not subscribe")


class DuringReduction(TextChoices):
    PRELIMINARY = "preliminary", _("Subscriptions are executed preliminarily")
    HELD = "held", _("No subscription is executed until the new terms are fixed")


class CountedFrom(TextChoices):
    RESOLUTION = "resolution", _("The board's resolution")
    ANNOUNCEMENT = "announcement", _("The announcement, or without one the notice to the holders")
    NOTICE = "notice", _("The notice to the holders")


class NoticeTime(TextChoices):
    BEFORE_MEETING = "before_meeting", _("A stated time before the general meeting")
    WITH_MEETING_NOTICE = "with_meeting_notice", _("Together with the notice of the general meeting")
    WHEN_BOARD_CONVENES = "when_board_convenes", _("As soon as the board has decided to convene the meeting")


class StopsAt(TextChoices):
    RESOLUTION = "resolution", _("When it is resolved")
    REGISTRATION = "registration", _("When Bolagsverket registers it")


class Channel(TextChoices):
    LETTER = "letter", pgettext_lazy("channel in terms", "Letter")
    EMAIL = "email", pgettext_lazy("channel in terms", "E-mail")
    NEWSPAPER = "newspaper", pgettext_lazy("channel in terms", "Daily newspaper")


class Newspaper(TextChoices):
    NATIONAL = "national", _("A national daily")
    STOCKHOLM = "stockholm", _("A daily published in Stockholm")


class Pledgees(TextChoices):
    NEVER = "never", _("No, only to the holders")
    WITH_EUROCLEAR = "with_euroclear", _("Yes, if the warrants are with Euroclear")
    ALWAYS = "always", _("Yes, with or without Euroclear")


class AmendmentRule(TextChoices):
    NO_MATERIAL_LOSS = "no_material_loss", _("By the company, if holders lose nothing material")
    NO_LOSS = "no_loss", _("By the company, if holders lose nothing at all")
    BY_AGREEMENT = "by_agreement", _("By agreement with the bank or with the holders")


class Reading(TextChoices):
    """A fault in the printed terms. The label says how the clause is read, and is shown in the working."""

    MISSING_BRACKETS = (
        "missing_brackets",
        _("The printed formula lacks brackets. Its sums and differences are worked out first."),
    )
    DIVIDEND_DIVISOR = (
        "dividend_divisor",
        _(
            "The dividend formula for shares per warrant divides by the previous strike. "
            "It is read as dividing by the share's average price."
        ),
    )
    GARBLED_RIGHTS_FORMULA = (
        "garbled_rights_formula",
        _("The printed formula for a rights issue is garbled. The customary formula is used."),
    )
    GARBLED_REDEMPTION_FORMULA = (
        "garbled_redemption_formula",
        _("The printed formula for a redemption is garbled. The customary formula is used."),
    )
    DEMERGER_SECURITY = (
        "demerger_security",
        _(
            "The demerger clause values a listed consideration at the price of the company's own share. "
            "It is read as meaning the price of the consideration."
        ),
    )
    NO_BOUNDS_FORMULA = (
        "no_bounds_formula",
        _(
            "The clause on issues of warrants and convertibles has no formula for floor and cap. "
            "They are recalculated as in a rights issue of shares."
        ),
    )
    NET_STRIKE_AMOUNT = (
        "net_strike_amount",
        _(
            "The net strike clause names a fixed amount, and says nothing of shares per warrant or rounding. "
            "It is read with the current quota value and shares per warrant, rounded as in a recalculation."
        ),
    )
