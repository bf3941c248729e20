"""Boards as strings, the chair first: y(es), n(o), a(bstains), c(onflict), - (no answer)."""

from fractions import Fraction
from itertools import product

import pytest

from issuers.models import Stance
from issuers.services.quorum import Tally

STANCES = {"y": Stance.APPROVE, "n": Stance.REJECT, "a": Stance.ABSTAIN, "c": Stance.CONFLICT, "-": None}


def board(votes, **more):
    return Tally({seat: STANCES[vote] for seat, vote in enumerate(votes)}, **{"chair": 0, **more})


@pytest.mark.parametrize(
    ("votes", "has_quorum", "is_carried"),
    [
        ("y", True, True),
        ("yy-", True, True),
        ("y--", False, False),
        ("yy--", False, False),  # exactly half is no quorum
        ("ycc", False, False),  # a conflict counts as absence
        ("yyc", True, True),
        ("yynn", True, True),  # the chair's casting vote
        ("nnyy", True, False),
        ("yn-", True, False),  # the casting vote, but 1 of 3 is not more than a third
        ("yyn--", True, True),  # 2 of 5 is
        ("yynn--", True, False),  # 2 of 6 is not
        ("ayy", True, True),
        ("yaa", True, False),  # one who abstains is present
    ],
)
def test_the_companies_act(votes, has_quorum, is_carried):
    assert (board(votes).has_quorum, board(votes).is_carried) == (has_quorum, is_carried)


def test_without_a_chair_even_votes_carry_nothing():
    assert not board("yynn", chair=None).is_carried


def test_the_articles_can_ask_for_more():
    assert not board("yyy--", articles_quorum=4).has_quorum
    assert not board("yyynn", articles_majority=Fraction(2, 3)).is_carried
    assert board("yyn", articles_majority=Fraction(2, 3)).is_carried


def test_whoever_prepared_it_cannot_carry_it_alone_unless_they_are_the_board():
    assert board("yn").is_carried
    assert not board("yn", preparers=frozenset({0})).is_carried
    assert board("yy", preparers=frozenset({0, 1})).is_carried
    assert board("y", preparers=frozenset({0})).is_carried


@pytest.mark.parametrize(
    ("votes", "is_settled"), [("yy-", True), ("yyn--", False), ("nn-", True), ("yn-", False)]
)
def test_a_vote_is_settled_when_the_rest_cannot_change_it(votes, is_settled):
    assert board(votes).is_settled == is_settled


@pytest.mark.parametrize("size", range(1, 6))
def test_no_way_of_filling_in_a_settled_vote_changes_its_outcome(size):
    for votes in filter(lambda votes: board(votes).is_settled, product("ync-", repeat=size)):
        for ending in product(*("ynac-" if vote == "-" else vote for vote in votes)):
            assert board(ending).is_carried == board(votes).is_carried, (votes, ending)
