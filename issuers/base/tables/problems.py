"""Every faulty row of a file, told at once."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS
from issuers.base.numbers import show


class Problems:
    def __init__(self) -> None:
        self._found: list[tuple[int, str, str]] = []

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, row: int, problem: object, column: str = "") -> None:
        self._found.append((row, str(problem), column))

    def sentences(self) -> list[str]:
        """In the file's order. Those past the cap are counted."""
        found = sorted(self._found, key=lambda entry: entry[0])
        sentences = [
            (_("Row %(row)s, %(column)s: %(problem)s") if column else _("Row %(row)s: %(problem)s"))
            % {"row": row, "column": column, "problem": problem}
            for row, problem, column in found[:MAX_PROBLEMS]
        ]
        if (rest := len(found) - MAX_PROBLEMS) > 0:
            more = ngettext("There is %(count)s more remark.", "There are %(count)s more remarks.", rest)
            sentences.append(more % {"count": show(rest)})
        return sentences

    def refuse(self) -> None:
        """Raise a refusal if there is any problem."""
        if self._found:
            raise Refusal(*self.sentences())


def left_out(text: str) -> str:
    return _('"%(text)s" was left out.') % {"text": shorten(text)}


def shorten(text: str, most: int = 60) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def show_rows(numbers: Iterable[int], most: int = 20) -> str:
    names = [str(number) for number in sorted(set(numbers))]
    return ", ".join(names[:most]) + (f" … {names[-1]}" if len(names) > most else "")
