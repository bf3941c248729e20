"""Which dividends lead to a recalculation."""

import re

from warrants.readers.terms.findings import Findings
from warrants.readers.terms.numbers import NUMBER, figure
from warrants.readers.terms.sentences import Sentences, Text

TRIGGER, BASE = "recalculation.dividend_trigger_percent", "recalculation.dividend_base_percent"
UNLISTED = r"inte (?:längre )?(?:är|vara) (?:föremål för|\w*noterade?|upptagna)|onoterad|är inte \w*noterad"
_OF_THE_COMPANY = r"bolagets (?:värde|resultat|vinst)"
_ABOVE = (
    r"(?:överstig\w+|^överstiger [^\d]{0,40}utdelning[^\d]{0,120}?|mer än|större än|högre än|\böver|utöver) "
    r"(?:ett belopp (?:om|motsvarande) "
    rf"|sammanlagt |(?:ovan ?)?nämnda |sagda |dessa )?({NUMBER}) procent"
)
_THE_PART = r"baseras|grundas|beräknas på|den del|överskjutande|till den del"
_A_LIMIT = (
    r"procent|överstig|\bextra|kronor|gräns|tröskel|utöver|ordinarie|prognos|förväntad|policy|väsentlig"
    r"|(?:högre|större|mer) än"
)
_OF_THE_PRICE = r"[^.]{0,80}?(?<!tecknings)kurs"
NOT_RECALCULATED = (
    r"\b(?:ingen|inte) (?:\w+ ){0,3}(?:omräkning|omräknas|räknas om)|omräkning (?:\w+ ){0,2}inte"
    r"|(?:omräknas|räknas) (?:\w+ )?inte"
)
_SUBTRACTED = (
    r"teckningskurs\w* (?:ska )?(?:reducera|minska|sänka|sänks)"
    r"|(?:reduceras|minskas|sänks) teckningskurs|dras (?:av )?från teckningskurs"
)


def find(text: Text, found: Findings) -> None:
    clause = text.about("dividend")
    defined = text.general.having(r"^extraordinär utdelning", _ABOVE)
    _thresholds(Sentences([*clause, *defined]).having(unless=f"{UNLISTED}|{_OF_THE_COMPANY}"), found)
    if not found.sentences(TRIGGER) and not found.sentences(BASE):
        _no_threshold(clause, text.general, found)
    unlisted = clause.having(UNLISTED)
    key = "recalculation.unlisted_dividend"
    found.add(key, "subtract", *unlisted.having(_SUBTRACTED))
    found.add(key, "above_profit", *unlisted.having(r"100 procent av bolagets (?:resultat|vinst)"))
    if unlisted and not found.sentences(key):
        found.add(key, "formula", *clause.having(r"värde[^.]{0,20} ersätta aktiens genomsnittskurs"))
    in_kind = clause.having(
        r"sakutdelning|sakvärde|annan egendom",
        unless=r"inte sakutdelning|sakutdelning (?:\w+ ){0,2}(?:inte|undanta)",
    )
    found.add("recalculation.dividends_in_kind", True, *in_kind)
    by_payment = clause.having("fastställ", r"senast (?:vid|på|i samband med)[^.]{0,30}utbetalning")
    found.add("recalculation.dividend_due_by_payment", True, *by_payment)


def _thresholds(sentences: Sentences, found: Findings) -> None:
    for sentence in sentences:
        for match in sentence.matches(_ABOVE):
            part = sentence.search(_THE_PART)
            is_base = part is not None and part.start() < match.start()
            after = sentence.plain[match.end() :]
            of_what = re.split(r" (?:tillämpas|ska|sker) ", after)[0]
            is_of_the_price = re.match(_OF_THE_PRICE, of_what) or (is_base and not after.startswith(" av "))
            found.add(BASE if is_base else TRIGGER, figure(match[1]) if is_of_the_price else None, sentence)
    same_limit = (
        r"(?:den del|överskjutande)[^.]{0,80}?(?:överstiger (?:denna|detta|den nämnda|nämnda"
        r"|sagda) (?:gräns|nivå|belopp|procent|tröskel))|överskjutande (?:del|belopp)"
    )
    for sentence in sentences.having(same_limit):
        if not found.sentences(BASE):
            found.copy(TRIGGER, BASE, sentence)
    if not found.sentences(TRIGGER):  # one limit does for both
        for sentence in sentences.having(
            r"den del av[^.]{0,200}(?:föranled|medför|leda till)\w* (?:en )?omräkning"
            r"|omräkning (?:ska )?(?:\w+ )?sker? (?:endast )?(?:till|för) den del"
        ):
            found.copy(BASE, TRIGGER, sentence)
    if not found.sentences(TRIGGER) and (bases := found.sentences(BASE)):
        # If the part above a limit is all that counts, nothing under it can trigger a recalculation.
        is_the_only_limit = all(
            sentence in bases or not sentence.has(_A_LIMIT) or sentence.has("=") for sentence in sentences
        )
        if is_the_only_limit and len(bases[0].matches("procent")) == 1:
            found.copy(BASE, TRIGGER, bases[0])
    whole_dividend = sentences.having(
        r"(?:baseras|grundas) på (?:hela (?:den sammanlagda )?|den sammanlagda )utdelningen",
        unless=r"inte (?:baseras|grundas)|utdelningen,? (?:till den del|i den mån|minskad|med avdrag)",
    )
    if found.sentences(TRIGGER):
        found.add(BASE, "0", *whole_dividend)


def _no_threshold(clause: Sentences, general: Sentences, found: Findings) -> None:
    """Every dividend counts if the clause recalculates and nowhere speaks of a limit."""
    recalculating = clause.having("utdelning", r"omräkn|räknas om", unless=UNLISTED)
    doubts = [
        *clause.having(
            _A_LIMIT, unless=r"teckningskurs\w* ska .{0,20}fastställas|avrund|^belopp överstigande"
        ),
        *clause.having(NOT_RECALCULATED),
        *clause.having(_SUBTRACTED, unless=UNLISTED),
        *(general.having(r"extraordinär|utdelning[^.]{0,150}överstig") if clause else []),
    ]
    for key in (TRIGGER, BASE):
        found.add(key, None if doubts else "0", *(doubts or recalculating)[:1])
