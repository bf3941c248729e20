"""Tables in and out. A reader calls `read_sheet`, then `read_table`, and reads the cells that it gets."""

from issuers.base.tables.questions import NO_ANSWERS, Answers, Ask, Question

__all__ = ["NO_ANSWERS", "Answers", "Ask", "Question"]
