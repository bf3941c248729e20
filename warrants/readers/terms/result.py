"""What reading a terms document gives. Values have the form that terms are stored in."""

from dataclasses import dataclass
from typing import Any

from warrants.readers.terms.clauses import Clause
from warrants.rules.terms import Terms


@dataclass(frozen=True)
class Passage:
    clause: str
    text: str
    value: Any
    in_terms: bool  # false for a resolution or an appendix in the same file


@dataclass(frozen=True)
class Evidence:
    """`value` is None if the passages disagree, or if one of them could not be made out."""

    value: Any
    passages: list[Passage]


@dataclass(frozen=True)
class TermsReading:
    """`evidence` is by dotted key, such as "strike.percent". Warnings are in every language."""

    is_warrant_terms: bool
    clauses: list[Clause]
    evidence: dict[str, Evidence]
    warnings: dict[str, list[str]]

    @property
    def terms(self) -> dict[str, Any]:
        """The values that were found, nested as in a case file."""
        terms: dict[str, Any] = {}
        for key, evidence in self.evidence.items():
            section, _dot, name = key.rpartition(".")
            if evidence.value is None or section == "exercise_periods":
                continue
            if section:
                terms.setdefault(section, {})[name] = evidence.value
            elif name in Terms.model_fields:
                terms[name] = evidence.value
        return terms
