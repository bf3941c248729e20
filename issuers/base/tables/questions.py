"""What a file leaves open is asked, never guessed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from issuers.base.errors import Refusal
from issuers.base.tables.grid import Row

Answers = Mapping[str, str]
NO_ANSWERS: Answers = MappingProxyType({})
SAMPLE_ROWS = 8


@dataclass(frozen=True)
class Ask:
    """One choice for the user. The value chosen comes back in the answers, under `key`."""

    key: str
    text: str
    choices: Sequence[tuple[str, str]]  # value, label
    suggested: str | None = None
    required: bool = True


class Question(Refusal):
    """The file can be read once `asks` are answered. `sample` is its first rows, to show beside them."""

    def __init__(self, *problems: str, asks: Sequence[Ask], sample: Sequence[Row] = ()) -> None:
        super().__init__(*problems)
        self.asks = list(asks)
        self.sample = list(sample[:SAMPLE_ROWS])


def settle(ask: Ask, answers: Answers, why: str, sample: Sequence[Row] = ()) -> str:
    """The user's answer to `ask`. Without a valid one, the question is put."""
    answer = answers.get(ask.key, "")
    if answer not in dict(ask.choices):
        raise Question(why, asks=[ask], sample=sample)
    return answer
