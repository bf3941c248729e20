"""Which references a payment names, and how much of it goes to each."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction

_NUMBER = re.compile(r"[0-9]+")
_GROUPED = re.compile(r"[0-9]+(?:[ -][0-9]+)+")

Parts = Sequence[tuple[str, Fraction | None]]  # each reference given, with any amount stated for it


def numbers_in(texts: Iterable[str]) -> set[str]:
    """Whole numbers only, so that none is found inside a longer one. Digits typed in groups are joined."""
    found = set()
    for text in texts:
        found.update(_NUMBER.findall(text))
        found.update(re.sub("[ -]", "", groups) for groups in _GROUPED.findall(text))
    return {number.lstrip("0") for number in found} - {""}


def named(parts: Parts, message: str, ours: Collection[str]) -> set[str]:
    """The message counts only if no reference is ours: it often mentions earlier ones."""
    for texts in ([reference for reference, _amount in parts], [message]):
        if found := {number for number in numbers_in(texts) if number in ours}:
            return found
    return set()


def divide(amount: Fraction, parts: Parts, owed: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """What goes to each reference in `owed`, all of which the payment names. Nothing, if it is unclear."""
    stated = [(named([part], "", owed), part[1]) for part in parts if part[1]]
    if sum(share for _references, share in stated) == amount and any(found for found, _share in stated):
        shares: dict[str, Fraction] = {}
        for references, share in stated:
            if len(references) > 1 or share * amount < 0:  # one part is set off against another
                return {}
            for reference in references:
                shares[reference] = shares.get(reference, Fraction(0)) + share
        return shares
    if len(owed) == 1:
        ((reference, debt),) = owed.items()
        names_others = len(parts) > 1 and not all(named([part], "", owed) for part in parts)
        return {} if names_others and not 0 < amount <= debt else {reference: amount}
    debts = {reference: debt for reference, debt in owed.items() if debt > 0}
    return debts if sum(debts.values()) == amount else {}
