"""Faults in the printed formulas, for which `Terms` has a reading."""

from warrants.readers.terms.findings import Findings
from warrants.readers.terms.sentences import Text
from warrants.readers.terms.topics import FORMULA_EVENTS

DIVIDES_BY_STRIKE = (
    r"föregående antal(?:(?!omräkna).){0,350}?(?:(?<!en )(?<!att )föregående teckningskurs"
    r"|/ \(?teckningskurs)"
)
_BOUNDS = r"intervall|lägsta teckningskurs"


def find(text: Text, found: Findings) -> None:
    events, warrant_issue = text.about(*FORMULA_EVENTS), text.about("warrant_issue")
    lacks_bounds = text.about("rights_issue").having(_BOUNDS) and not warrant_issue.having(_BOUNDS)
    faults = {
        "missing_brackets": events.having(r" [x×] aktiens genomsnittskurs (?:ökad med|-|minus)"),
        "dividend_divisor": text.about("dividend").having(DIVIDES_BY_STRIKE),
        "demerger_security": text.about("partial_demerger").having("vederlag", r"betalkursen för aktien"),
        "no_bounds_formula": warrant_issue.having("omräknad teckningskurs") if lacks_bounds else [],
        "net_strike_amount": text.about("net_strike").having(r"(?:minskad med|minus) [\d,]{1,12} kronor"),
    }
    stated = {name: sentences[0] for name, sentences in faults.items() if sentences}
    found.add("readings", list(stated), *stated.values())
