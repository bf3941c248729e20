"""An outcome as plain text, for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from warrants.rules import wording
from warrants.rules.recalculation import Outcome
from warrants.rules.working import AdjustmentText, Working

WIDTH = 110
INDENT = "  "


def outcome_text(outcome: Outcome, file_warnings: Sequence[str] = ()) -> str:
    workings = [step.working for step in outcome.steps] + [exercise.working for exercise in outcome.exercises]
    lines = [line for working in workings for line in _working(working)]
    lines += _heading(_("Terms in force"))
    lines += _columns(wording.figures_of(outcome.position).items())
    lines += _sentences(pgettext("working", "Warnings"), [*outcome.notes, *file_warnings])
    return "\n".join(lines)


def _working(working: Working) -> Iterator[str]:
    yield from _heading(working.title)
    yield from textwrap.wrap(working.summary, WIDTH)
    if working.changes:
        headings = ("", pgettext("working", "Before"), pgettext("working", "After"))
        yield ""
        yield from _columns([headings, *((row.label, row.before, row.after) for row in working.changes)])
        yield ""
    yield from _columns((fact.label, fact.value) for fact in working.facts)
    for table in working.tables:
        yield from ("", f"{table.title}, {table.period}")
        figures = range(1, len(table.headings) - 1)
        yield from _columns([table.headings, *(row.cells for row in table.rows)], flush_right=figures)
    yield ""
    for line in working.formulas:
        yield _with_clause(line.label, line.clause)
        yield from (f"{INDENT}= {part}" for part in (line.formula, line.figures, line.result) if part)
    yield from _sentences(
        pgettext("clause", "Rounding"),
        [
            f"{_with_clause(row.label, row.clause)}: {row.exact} → {row.result}. {row.rule}"
            for row in working.roundings
        ],
    )
    if working.adjustment:
        yield from _adjustment(working.adjustment)
    yield from _sentences(
        _("The two readings"),
        [
            f"[{'x' if option.chosen else ' '}] {_with_clause(option.label, option.clause)}. {option.result}"
            for option in working.alternatives
        ],
    )
    yield from _sentences(_("How the terms are read"), working.readings)
    yield from _sentences(pgettext("working", "Warnings"), working.warnings)
    yield ""


def _adjustment(adjustment: AdjustmentText) -> Iterator[str]:
    notes = [text for text in (adjustment.reason, adjustment.by, adjustment.formula_problem) if text]
    yield from _sentences(_with_clause(adjustment.title, adjustment.clause), notes)
    headings = ("", _("By the formula"), pgettext("working", "Adjusted"))
    yield from _columns([headings, *((row.label, row.by_formula, row.entered) for row in adjustment.rows)])


def _heading(title: str) -> list[str]:
    return [title, "=" * len(title)]


def _with_clause(label: str, clause: str) -> str:
    return f"{label} [{clause}]" if clause else label


def _sentences(heading: str, sentences: Sequence[str]) -> Iterator[str]:
    if sentences:
        yield from ("", heading)
    for sentence in sentences:
        yield from textwrap.wrap(
            sentence,
            WIDTH,
            initial_indent=f"{INDENT}- ",
            subsequent_indent=INDENT * 2,
            break_on_hyphens=False,
        )


def _columns(lines: Iterable[Sequence[str]], flush_right: Sequence[int] = ()) -> Iterator[str]:
    rows = list(lines)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(widths[index]) if index in flush_right else cell.ljust(widths[index])
            for index, cell in enumerate(row)
        )
        yield (INDENT + INDENT.join(cells)).rstrip()
