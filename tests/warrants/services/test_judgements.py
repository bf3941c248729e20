from datetime import date
from fractions import Fraction as F

import pytest

from issuers.base.errors import Refusal
from issuers.models import CorporateAction
from issuers.services.actions import draft_action
from tests.cast import a_file
from tests.warrants.services.test_recalculations import (
    AFTER_RIGHTS,
    END,
    START,
    approve_all,
    figures,
    in_force,
    proposed,
    rights_issue,
    split,
)
from warrants.rules.events import Adjustment
from warrants.services import judgements
from warrants.services.trials import try_action

MEASURED = {"period": {"start": date(2025, 3, 3), "end": date(2025, 3, 7)}}


def test_the_strike_is_fixed_first_and_an_earlier_event_follows(cast):
    series = cast.series("premium-net-strike", strike=MEASURED)
    split(cast, date(2025, 2, 3))
    cast.prices("10.30", date(2025, 3, 3), date(2025, 3, 7))
    assert proposed(cast) == (F("12.40"), 1)  # 120 % is 12.36, to ten öre
    approve_all(cast)
    assert in_force(series, date(2025, 6, 15)) == (None, 1)
    assert in_force(series) == (F("6.20"), 2)


def test_an_earlier_event_moves_the_cap_that_then_binds(cast):
    series = cast.series("discount-floor-and-cap", strike=MEASURED)
    split(cast, date(2025, 2, 3))
    cast.prices("5", date(2025, 3, 3), date(2025, 3, 7))
    assert cast.approve().recalculation.after.cap == 1
    cast.approve()
    assert in_force(series) == (1, 2)


def test_a_postponed_period_and_a_published_average(cast):
    series = cast.series("premium-expert-review", strike=MEASURED)
    cast.prices("10", date(2025, 3, 3), date(2025, 3, 7))
    cast.prices("12", date(2025, 3, 10), date(2025, 3, 14))
    assert proposed(cast) == (15, 1)
    later = {"period_start": date(2025, 3, 10), "period_end": date(2025, 3, 14)}
    judgements.set_fixing(user=cast.secretary, series=series, reason="Inside information", **later)
    assert proposed(cast) == (18, 1)
    judgements.set_fixing(
        user=cast.secretary, series=series, reason="Published", average=F("12.02"), valued_by="Börsen"
    )
    assert proposed(cast) == (F("18.03"), 1)


def test_a_unit_issue_shows_both_results_and_the_choice_is_proposed(cast):
    series = cast.series()
    action = rights_issue(cast, "unit_issue", right_is_traded=True)
    cast.prices("16", START, END)
    cast.prices("4", START, END, security=action.right)
    assert proposed(cast) == AFTER_RIGHTS
    assert len(cast.open_decision().recalculation.working.alternatives) == 2
    judgements.choose_reading(user=cast.secretary, series=series, action=action, reading="warrant_issue")
    assert proposed(cast) == (16, F("1.25"))  # (16 + 4) / 16


def test_an_event_without_a_formula_needs_an_adjustment(cast):
    series = cast.series()
    action = cast.event("other", date(2025, 5, 5), note="Something new")
    assert not cast.open_decisions()
    adjustment = Adjustment(strike=F(19), shares_per_warrant=F("1.05"), reason="Fair.")
    judgements.adjust(user=cast.secretary, series=series, action=action, adjustment=adjustment)
    assert proposed(cast) == (19, F("1.05"))


def test_an_experts_ruling_corrects_an_approved_step_where_the_terms_allow_one(cast):
    reviewed, other = cast.series(name="Reviewed", recalculation={"expert_review": True}), cast.series()
    action = split(cast, date(2025, 5, 5))
    approve_all(cast)
    ruling = {
        "user": cast.secretary,
        "action": action,
        "adjustment": Adjustment(kind="expert", strike=F(9), reason="So."),
    }
    with pytest.raises(Refusal, match="no right"):
        judgements.adjust(series=other, document=a_file(), **ruling)
    with pytest.raises(Refusal, match="Attach"):
        judgements.adjust(series=reviewed, **ruling)
    judgements.adjust(series=reviewed, document=a_file(), **ruling)
    cast.approve()
    assert (in_force(reviewed), in_force(other)) == ((9, 2), (10, 2))


def test_a_trial_follows_the_pending_steps_warns_of_the_undertaking_and_saves_nothing(cast):
    cast.series(strike={"price": "0.35"})
    cast.series("fixed-large-dividends", name="High")
    rights_issue(cast)
    draft = draft_action(
        CorporateAction(company=cast.company, kind="bonus_issue"),
        ex_date=date(2025, 9, 1),
        shares_before=1,
        shares_after=4,
    )
    low, high = try_action(user=cast.reader, action=draft, assumed_price=F(16))
    assert (figures(low.step.after), low.step.breaks_undertaking) == ((F("0.10"), F("4.36")), True)
    assert (high.step.after.strike, high.step.breaks_undertaking, high.assumed_price) == (
        F("4.57"),
        False,
        16,
    )
    assert CorporateAction.objects.count() == 1
