"""When a board has decided: chapter 8, sections 21 and 22 of the Companies Act. No database here."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from issuers.models import Stance


@dataclass(frozen=True)
class Tally:
    """Directors are known by any key. One with no stance is absent, and so is one with a conflict."""

    stances: Mapping[int, Stance | None]
    chair: int | None = None
    preparers: frozenset[int] = field(default_factory=frozenset)
    articles_quorum: int | None = None
    articles_majority: Fraction | None = None

    def those_who(self, *stances: Stance | None) -> set[int]:
        return {director for director, stance in self.stances.items() if stance in stances}

    @property
    def size(self) -> int:
        return len(self.stances)

    @property
    def present(self) -> int:
        return len(self.those_who(Stance.APPROVE, Stance.REJECT, Stance.ABSTAIN))

    @property
    def in_favour(self) -> int:
        return len(self.those_who(Stance.APPROVE))

    @property
    def quorum(self) -> int:
        return max(self.size // 2 + 1, self.articles_quorum or 0)

    @property
    def has_quorum(self) -> bool:
        return self.present >= self.quorum

    @property
    def quorum_is_possible(self) -> bool:
        return self._if_the_rest(Stance.APPROVE).has_quorum

    @property
    def by_casting_vote(self) -> bool:
        return 2 * self.in_favour == self.present and self.chair in self.those_who(Stance.APPROVE)

    @property
    def by_preparer_alone(self) -> bool:
        return self.in_favour == 1 and self.those_who(Stance.APPROVE) <= self.preparers

    @property
    def is_carried(self) -> bool:
        return (
            self.has_quorum
            and (2 * self.in_favour > self.present or self.by_casting_vote)
            and 3 * self.in_favour > self.size
            and self.in_favour >= self.present * (self.articles_majority or 0)
            and (self.size == 1 or not self.by_preparer_alone)
        )

    @property
    def is_settled(self) -> bool:
        """There is a quorum, and those who have not voted can no longer change the outcome."""
        endings = [self, self._if_the_rest(Stance.APPROVE), self._if_the_rest(Stance.REJECT)]
        return self.has_quorum and len({ending.is_carried for ending in endings}) == 1

    def _if_the_rest(self, stance: Stance) -> "Tally":
        return replace(self, stances={director: own or stance for director, own in self.stances.items()})
