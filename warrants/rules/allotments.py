"""Sharing out whole units."""

from collections.abc import Mapping, Sequence


def pro_rata(applied: Sequence[int], available: int) -> list[int]:
    """Everyone's share of `available`, in proportion to what they applied for.

    Each gets the whole part. What is left goes one unit each to the largest remainders; of equal
    remainders, first to the larger application, and then to the one that stands first.
    """
    total = sum(applied)
    if total <= available:
        return list(applied)
    shares = [divmod(units * available, total) for units in applied]
    allotted = [whole for whole, _remainder in shares]
    queue = sorted(range(len(applied)), key=lambda index: (-shares[index][1], -applied[index], index))
    for index in queue[: available - sum(allotted)]:
        allotted[index] += 1
    return allotted


def allot(applied: Sequence[int], available: int, fixed: Mapping[int, int]) -> list[int]:
    """`fixed` has, by position, what is allotted by hand. The others share the rest pro rata."""
    rest = available - sum(fixed.values())
    if rest < 0 or any(units > applied[index] for index, units in fixed.items()):
        raise ValueError("More is allotted by hand than was applied for, or than there is.")
    shared = pro_rata([0 if index in fixed else units for index, units in enumerate(applied)], rest)
    return [fixed.get(index, units) for index, units in enumerate(shared)]
