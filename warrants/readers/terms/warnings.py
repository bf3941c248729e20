"""What deserves a lawyer's look, and why a value was left blank."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import show
from warrants.readers.terms.clauses import Clause, clause_key
from warrants.readers.terms.dates import DATE, RANGE, exists
from warrants.readers.terms.finders.dividends import BASE, TRIGGER
from warrants.readers.terms.finders.faults import DIVIDES_BY_STRIKE
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.keys import AFTER_REPORT, MAX_WARRANTS, title_of
from warrants.readers.terms.sentences import Sentence, Text
from warrants.readers.terms.topics import FORMULA_EVENTS
from warrants.rules.choices import Reading

_CITED = r"(?:punkt(?:en)?|moment(?:et)?|avsnitt|§) ?(\d{1,2}(?:\.\d{1,2}){0,3})\b(?![.,]?\d| kap| §)"
_NOTICE_UNDER = rf"(?:meddelande|underrättelse) (?:enligt|i enlighet med) (?:{_CITED}|(\d\d?) §)"
_PERIOD_UNDER = rf"{_CITED}(?: ovan)? (?:sägs|anges) om tidigaste|sista dag för [^.]{{0,30}} enligt {_CITED}"
_MOST_PLACES = 6

Warnings = Iterator[str]


def warnings_for(text: Text, found: Findings) -> Warnings:
    if not text.about(*FORMULA_EVENTS):
        yield _("No recalculation clauses were found. Check that the document holds the complete terms.")
    yield from _blanks(found)
    yield from _figures(text, found)
    yield from _formulas(text, found)
    yield from _references(text, found)
    yield from _readings(text, found)


def _at(sentences: Iterable[Sentence], message: str) -> str:
    places = list(dict.fromkeys(_place(sentence.clause) for sentence in sentences))
    return f"{', '.join(places[:_MOST_PLACES])}{' …' * (len(places) > _MOST_PLACES)}: {message}"


def _place(clause: Clause) -> str:
    if not clause.in_terms:
        return _("Outside the terms")
    if clause.number[:1].isdigit() and "§" not in clause.number:
        return _("Clause %(number)s") % {"number": clause.number}
    return clause.number or clause.heading[:60] or _("Unnumbered text")


def _blanks(found: Findings) -> Warnings:
    for key, evidence in found.evidence().items():
        if evidence.value is not None or key == "issuing_meeting":
            continue
        if len({repr(passage.value) for passage in evidence.passages if passage.value is not None}) > 1:
            message = _("“%(rule)s” is given with different values, and is left blank.")
        else:
            message = _("“%(rule)s” is not stated in a way that gives one usable value, and is left blank.")
        yield _at(found.sentences(key), message % {"rule": title_of(key)})


def _figures(text: Text, found: Findings) -> Warnings:
    for sentence, match in text.everything.matches(rf"\b{DATE}\b"):
        if not exists(match[0]):
            yield _at([sentence], _("There is no such day as %(day)s.") % {"day": match[0]})
    for sentence, match in text.everything.matches(RANGE):
        if match[2] < match[1] and " och 2" not in match[0]:
            message = _("The period ends on %(end)s, before it starts on %(start)s.")
            yield _at([sentence], message % {"start": match[1], "end": match[2]})
    if text.two_faced:
        yield _at(text.two_faced, _("A number is not the same in words as in digits."))
    if gaps := text.terms.having(r"\[ ?(?:[●•·…_]{1,9}|\.{3}|xx+|datum|belopp|antal)? ?\]"):
        yield _at(gaps, _("Something is left to be filled in, so this may be a draft."))
    periods, measured = found.value("exercise_periods"), found.value("strike.period") or {}
    if periods and measured.get("end", "") > periods[0]["end"]:
        message = _("The strike is measured until after the first exercise period has ended.")
        yield _at(found.sentences("strike.period"), message)
    floor, cap = found.value("strike.floor"), found.value("strike.cap")
    if floor and cap and Fraction(cap) < Fraction(floor):
        yield _at(found.sentences("strike.cap"), _("The highest strike is below the lowest."))


def _formulas(text: Text, found: Findings) -> Warnings:
    trigger, base = found.value(TRIGGER), found.value(BASE)
    if trigger and base and trigger != base:
        message = _(
            "A dividend leads to a recalculation when it is above %(trigger)s percent, but holders are "
            "compensated for the part above %(base)s percent. Most terms have the same figure in both places."
        )
        figures = {"trigger": show(Fraction(trigger)), "base": show(Fraction(base))}
        yield _at([*found.sentences(TRIGGER), *found.sentences(BASE)], message % figures)
    if dividing := text.about(*FORMULA_EVENTS).having(DIVIDES_BY_STRIKE):
        message = _(
            "The formula for shares per warrant divides by the strike. "
            "The customary formula does not, and it is the one that Optionsbok uses."
        )
        yield _at(dividing, message)
    for name, sentence in zip(found.value("readings") or [], found.sentences("readings"), strict=False):
        if name != Reading.DIVIDEND_DIVISOR:
            yield _at([sentence], str(Reading(name).label))


def _references(text: Text, found: Findings) -> Warnings:
    clauses = {clause_key(clause.number): clause for clause in text.clauses if clause.number}
    wrong: dict[str, list[Sentence]] = defaultdict(list)

    def check(pattern: str, right: list[Sentence], message: str) -> None:
        fitting = {clause_key(above.number) for each in right for above in each.clause.lineage()}
        for sentence, match in text.terms.matches(pattern) if right and right[0].clause.number else ():
            if (cited := match[1] or match[2]) not in fitting and cited in clauses:
                names = {"cited": _named(clauses[cited]), "right": _named(right[0].clause)}
                wrong[message % names].append(sentence)

    notices = [*found.sentences("clauses.notices"), *text.about("notices")]
    check(_NOTICE_UNDER, notices, _("Notices are referred to %(cited)s, but are dealt with in %(right)s."))
    period = [s for s in found.sentences("exercise_periods") if s.clause.in_terms]
    period += text.general.having(r"under (?:tecknings|nyttjande)perioden") if period else []
    check(_PERIOD_UNDER, period, _("The exercise period is referred to %(cited)s, but stands in %(right)s."))
    for sentence, match in text.terms.matches(rf"(denna |detta )?{_CITED}") if len(clauses) > 3 else ():
        own = {clause_key(clause.number) for clause in sentence.clause.lineage()}
        is_of_an_act = any(
            word in sentence.plain[match.end() : match.end() + 25] for word in ("lagen", "abl")
        )
        if match[2] not in clauses and not is_of_an_act and "kap" not in sentence.plain[: match.start()][-8:]:
            wrong[_("The text refers to %(cited)s, which was not found.") % {"cited": match[2]}].append(
                sentence
            )
        elif match[1] and match[2] not in own:
            wrong[
                _("The text calls itself %(cited)s, which is another clause.") % {"cited": match[2]}
            ].append(sentence)
    yield from (_at(sentences, message) for message, sentences in wrong.items())


def _named(clause: Clause) -> str:
    return f"{clause.number} ({clause.heading})" if clause.heading else clause.number


def _readings(text: Text, found: Findings) -> Warnings:
    """Values that are proposed, but rest on more than the words."""
    if (counts := found.sentences(MAX_WARRANTS)) and not counts[0].clause.in_terms:
        message = _("The number of warrants is that of this resolution. Other issues may add to the series.")
        yield _at(counts, message)
    if found.value(AFTER_REPORT):
        message = _("A report opens the exercise period, so the two dates are only its outer limits.")
        yield _at(found.sentences(AFTER_REPORT), message)
    if (found.value("strike.period") or {}).get("bank_days_before_exercise"):
        message = _(
            "The end of the measuring period can be counted in two ways. "
            "It is read so that the stated number of whole bank days lie between it and the exercise period."
        )
        yield _at(found.sentences("strike.period")[:1], message)
    for key in ("strike.method", "net_strike.method"):
        if found.value(key) == "daily_vwap" and found.sentences(key)[-1].has("köpkurs"):
            message = _(
                "A bid stands in for a day without trades, so the average is read as one of daily prices."
            )
            yield _at(found.sentences(key), message)
    for key, message in (
        (
            "recalculation.dividend_due_by_payment",
            _("New terms are due by the dividend's payment day, which may come before the average is known."),
        ),
        (
            "exercise.resolution_differs_on_dividends",
            _("The resolution and the terms differ on when new shares begin to get dividends."),
        ),
    ):
        if found.value(key):
            yield _at(found.sentences(key), message)
    if found.sentences("issuing_meeting"):
        message = _(
            "What the issuing meeting resolved leads to no recalculation. Enter the day of that meeting."
        )
        yield _at(found.sentences("issuing_meeting"), message)
    if capped := text.general.having(
        r"^(?:om|för det fall|skulle) ", r"kurs[^.]{0,200}överstig", r"omräkn|räknas om"
    ):
        yield _at(capped, _("The terms seem to cap the holders' gain. Optionsbok has no such rule."))
