"""The strike: an amount, or a percentage of an average price with its period and bounds."""

import re

from warrants.readers.terms.finders.amounts import bound_text, price_text
from warrants.readers.terms.finders.averages import method_of
from warrants.readers.terms.finders.periods import MEASURING, ranges
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.numbers import AMOUNT, NUMBER, figure, whole
from warrants.readers.terms.sentences import Sentence, Sentences, Text

_A_PRICE = r"(?:volymvägd|genomsnitt|slutkurs|betalkurs|stängningskurs|börskurs|marknadsvärde)"
PERCENT = rf"({NUMBER}) procent av [^\d]{{0,60}}?{_A_PRICE}"
_DISCOUNT = (
    rf"(?:(rabatt|premie|påslag|tillägg) (?:om|på|av|med) ({NUMBER}) procent|({NUMBER}) procents? "
    r"(rabatt|premie))"
)
_NO_PRICE = (
    r"lägst|högst|lägre|högre|minst|maxim|understig|överstig|kvotvärde|avrund|intervall|mellan|unit|aktiekapital"
    r"|större av|mindre av|per teckningsoption|ökas|minskas|höjs|sänks"
)
_PRICES = (
    rf"(?<!lägsta )(?<!högsta )teckningskurs(?:en)?\b(?:(?!{_NO_PRICE})[^\d]){{0,110}}?{AMOUNT}",
    rf"aktier?\b[^\d]{{0,40}}? (?:till|för|mot) (?:ett pris|priset|en kurs|kursen|(?:kontant )?betalning) "
    rf"(?:per aktie )?(?:om |av |på |med )?{AMOUNT}",
    rf"(?:priset|kursen) (?:för|per) (?:varje )?(?:ny |tecknad )?aktie (?:är|ska vara|uppgår till) {AMOUNT}",
    rf"teckna [^=]{{0,30}}?aktier?(?: i bolaget)? (?:till|för|à) {AMOUNT}",
)
_WITH_WARRANTS = r"(?:varje|\d|en) teckningsoption(?:er)? (?:ger|berättigar|medför)"
_BOUND_GAP = r"(?:(?!kvotvärde|lägst|högst|överstig|understig|högre|lägre|avrund)[^\d]){0,50}?"
_FLOOR = (
    r"(?:\blägsta?|\bminst|minimi\w*|understiga|lägre(?: \w+)? än|\bmindre än|\bgolv\w*"
    rf"|inte \w+ (?:till )?under) {_BOUND_GAP}{AMOUNT}"
)
_CAP = rf"(?:\bhögsta?|\bmaxim\w*|överstiga|högre(?: \w+)? än|\btak\w*|\bmer än) {_BOUND_GAP}{AMOUNT}"
_INTERVAL = (
    rf"(?:intervall\w*|mellan)(?: om| på)? ({NUMBER})(?: kronor)?(?: ?- ?| och | till )"
    rf"(\d{{1,9}}(?:[,.]\d{{1,8}})?) kronor"
)
_EXERCISE_OPENS = (
    r"[^\d]{0,40}?(?:nyttjandeperiod|teckningsperiod|teckningstid"
    r"|första dag\w* för (?:teckning|(?:ut)?nyttjande))"
)
_TRADING_DAYS = rf"({NUMBER}) (?:på varandra följande |sista |senaste )?handelsdagar(?:na)?,? "
_COUNTED = (
    rf"{_TRADING_DAYS}(?:som |vilken |vilka |och |där |varav )?"
    r"(?:slutar|avslutas|upphör|löper ut|med slut|(?:den )?sista(?: \w*dagen)? infaller) "
    rf"({NUMBER}) (?:bank|handels)dag(?:ar)? (?:innan|före){_EXERCISE_OPENS}",
    rf"{_TRADING_DAYS}(?:som )?(?:infaller )?(?:närmast |omedelbart )?(?:före|föregår|föregående|innan)"
    rf"(){_EXERCISE_OPENS}",
)


def find(text: Text, found: Findings) -> None:
    statements = Sentences(s for s in text.general.having(PERCENT) if _sets_the_strike(s, text))
    discounts = text.general.having(
        "teckningskurs", _DISCOUNT, _A_PRICE, unless=AMOUNT + r",? (?:vilket )?motsvar"
    )
    resolved = text.outside.having("teckningskurs", PERCENT, _WITH_WARRANTS, unless="unit")
    prices = _prices(text, found)
    if not (statements or discounts or resolved):
        for price, sentence in prices:
            found.add("strike.price", price, sentence)
        return
    # Terms repeat the rule in their recalculation clauses, and a repetition may have another figure.
    repeats = text.terms.having(r"teckningskurs\w* ska .{0,20}fastställas", PERCENT, unless="utdelning")
    stating = Sentences(dict.fromkeys([*statements, *repeats, *resolved]))
    for sentence, match in stating.matches(PERCENT):
        found.add("strike.percent", figure(match[1]), sentence)
    for sentence, match in discounts.matches(_DISCOUNT):
        change = figure(match[2] or match[3])
        sign = -1 if "rabatt" in match[0] else 1
        found.add("strike.percent", change and 100 + sign * change, sentence)
    for price, sentence in prices:  # an amount as well as a percentage: neither is taken
        found.add("strike.price", price, sentence)
        found.add("strike.price", None, found.sentences("strike.percent")[0])
        found.add("strike.percent", None, sentence)
    first = [*statements, *discounts, *resolved][0]
    nearby = Sentences([first, *text.following(first, 5)])
    found.add("strike.method", *method_of(nearby.having(r"kurs", unless="omräkn")) or (None,))
    _period(text, Sentences(dict.fromkeys([*stating, *nearby, *text.general.having("mätperiod")])), found)
    _bounds(Sentences(dict.fromkeys([*text.general.having("teckningskurs"), *nearby, *stating])), found)
    _earlier_events(text, found)


def _sets_the_strike(sentence: Sentence, text: Text) -> bool:
    """Not an amount that is merely explained by a percentage, nor a ceiling on the holder's gain."""
    if sentence.has(AMOUNT + rf"(?: per aktie)?,? \(?(?:vilket )?motsvar\w+ (?:cirka )?{NUMBER} procent"):
        return False
    if sentence.has(r"^(?:om|för det fall|skulle) ", r"överstig"):
        return False
    before = text.everything[max(sentence.position - 1, 0)]
    if before.has(r"teckningskurs[^.]{0,80}:$") or "kurs" in sentence.clause.heading.lower():
        return True
    return sentence.has(r"teckningskurs|till (?:ett pris|en kurs)")


def _prices(text: Text, found: Findings) -> list[tuple[str | None, Sentence]]:
    periods = found.value("exercise_periods") or [{}]
    if "strike" in periods[0]:
        return [(periods[0]["strike"], found.sentences("exercise_periods")[0])]
    prices: list[tuple[str | None, Sentence]] = []
    for sentence in [*text.general.having("kronor"), *text.outside.having(_WITH_WARRANTS, unless="unit")]:
        for match in (match for pattern in _PRICES for match in sentence.matches(pattern)):
            after = sentence.plain[match.end() :]
            if sentence.has("exempel") or re.match(r" ?(?:per |/)(?:unit|teckningsoption)", after):
                continue
            prices.append((price_text(match[1]), sentence))
            others = re.findall(rf"(?:och|samt|eller|respektive|därefter) (?:till |om )?{AMOUNT}", after)
            prices += [(price_text(other), sentence) for other in others]
            if re.search(rf"(?:uppräkn|räknas upp|ökas? med|höjs med)[^\d]{{0,30}}{NUMBER} procent", after):
                prices.append((None, sentence))
    return prices


def _period(text: Text, sentences: Sentences, found: Findings) -> None:
    for each in ranges(text):
        if each.purpose == MEASURING:
            found.add("strike.period", each.days, each.sentence)
    is_dated = bool(found.sentences("strike.period"))
    for pattern in () if is_dated else _COUNTED:
        for sentence, match in sentences.matches(pattern):
            if not re.search(
                r"(?:slutar|avslutas|upphör|börjar|inleds|infaller|med|ut|till|början) $",
                sentence.plain[: match.start()],
            ):
                days = {"trading_days": whole(match[1]), "bank_days_before_exercise": whole(match[2] or "0")}
                found.add("strike.period", days, sentence)
    postponed = sentences.having(r"senarel[äa]g|skjuta (?:upp|fram)|flytta fram", "period")
    found.add("strike.may_be_postponed", True, *postponed)
    if "trading_days" in (found.value("strike.period") or {}):
        early = text.about("liquidation", "merger", "parent_merger").having(
            PERCENT, r"(?:innan|före) den dag"
        )
        found.add("strike.fixed_early", True, *early)


def _bounds(sentences: Sentences, found: Findings) -> None:
    sentences = sentences.having(
        r"kurs|^(?:dock|den) ", unless=r"aktiekapital|^(?:om|för det fall) .{0,80}överstiger"
    )
    for key, pattern in (("strike.floor", _FLOOR), ("strike.cap", _CAP)):
        for sentence, match in sentences.matches(pattern):
            found.add(key, bound_text(match[1]), sentence)
    for key, words in (("strike.floor", "det större av"), ("strike.cap", "det mindre av")):
        for sentence, match in sentences.matches(
            rf"{words} (?:(?!dock|lägst|högst|avrund).){{0,300}}?{AMOUNT}"
        ):
            found.add(key, bound_text(match[1]), sentence)
    for sentence, match in sentences.matches(_INTERVAL):
        found.add("strike.floor", bound_text(match[1]), sentence)
        found.add("strike.cap", bound_text(match[2]), sentence)
    # The law keeps every strike above the quota value. It is a floor of the terms where they set an interval.
    if not found.sentences("strike.floor"):
        words = r"lägst|understiga|lägre" if found.sentences("strike.cap") else "lägst"
        floors = sentences.having(rf"(?:{words})[^\d]{{0,50}}kvotvärde", unless="omräkn")
        found.add("strike.floor_is_quota_value", True, *floors)


def _earlier_events(text: Text, found: Findings) -> None:
    bounds = (
        r"nytt intervall|omräkna[dt] (?:lägsta|högsta) teckningskurs|omräkning av [^.]{0,40}"
        r"(?:gränserna|intervall)"
        r"|(?:gränserna|intervallet|lägsta och (?:den )?högsta teckningskurs)[^.]{0,40}(?:räknas om|omräknas)"
    )
    found.add("strike.earlier_events", "recalculate_bounds", *text.terms.having(bounds))
    afterwards = (
        r"som om inget omräkningsbehov|(?:efter (?:det )?att|först (?:när|sedan)) (?:först )?"
        r"teckningskursen (?:enligt [^,]{0,20})?(?:har )?fastställts"
    )
    later = text.terms.having("omräkn|räknas om", afterwards, unless="slutlig registrering|tillämpas vid")
    found.add("strike.earlier_events", "apply_after_fixing", *later)
