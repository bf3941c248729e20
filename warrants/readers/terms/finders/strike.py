"""The strike: an amount, or a percentage of an average price with its period and bounds."""

import re
from dataclasses import replace
from fractions import Fraction

from warrants.readers.terms.dates import DATE
from warrants.readers.terms.finders.amounts import bound_text, price_text
from warrants.readers.terms.finders.averages import method_of
from warrants.readers.terms.finders.periods import MEASURING, ranges
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.numbers import AMOUNT, NUMBER, figure, whole
from warrants.readers.terms.sentences import Sentence, Sentences, Text

_A_PRICE = r"(?:volymvägd|genomsnitt|slutkurs|betalkurs|stängningskurs|börskurs|marknadsvärde)"
PERCENT = (
    rf"({NUMBER}) procent av "
    rf"(?:{DATE}|\d{{1,3}} (?:på varandra följande )?handelsdag|[^\d]){{0,160}}?{_A_PRICE}"
)
_DISCOUNT = (
    r"(?:(rabatt|premie|påslag|tillägg|avdrag|(?:minska|reducera|öka)[dt]) (?:om|på|av|med|för) "
    rf"({NUMBER}) procent|({NUMBER}) procents? "
    rf"(rabatt|premie|(?:över|högre än|lägre än|under)(?= (?:\w+ ){{0,3}}\w*{_A_PRICE})))"
)
_ANOTHER_PERCENT = (
    rf"(?:och|samt|eller|respektive|därefter) (?:till )?({NUMBER}) procent(?! av)"
    rf"|({NUMBER}) (?:procent )?(?:respektive|eller|och) {NUMBER} procent av"
)
_FACTOR = rf"multiplicera[dt] med (?:faktorn |talet )?({NUMBER})(?! procent)|({NUMBER}) gånger "
_THE_AVERAGE_ITSELF = (
    r"^teckningskursen (?:per aktie )?(?:ska )?(?:motsvarar?|vara lika med|utgör(?:a?s av)?) "
    r"(?:den |aktiens )?(?:volymvägda genomsnitt|genomsnittliga volymvägd)"
)
_ARITHMETIC = (
    r"procent|kronor|multipli|gånger|faktor|rabatt|premie|tillägg|avdrag|plus|minus|ökad|minskad|[=+]"
)
_GROWS = (
    r"\b(?:uppräkna|räknas upp|uppräkning|höjs|höjas|ökas?\b|ökad med|ökar\b|sänks|indexer|indexupp|ränta\b)"
)
_NO_PRICE = (
    r"lägst|högst|lägre|högre|minst|maxim|understig|överstig|kvotvärde|avrund|intervall|mellan|unit|aktiekapital"
    r"|större av|mindre av|per teckningsoption|ökas|minskas|höjs|sänks"
    r"|inte (?:vara |uppgå till )?\d|cirka|\bca\b|omkring|preliminär|uppskatta|avgift|courtage|kostnad|premie"
)
_PRICES = (
    rf"(?<!lägsta )(?<!högsta )teckningskurs(?:en)?\b(?! i (?:den |bolagets )?\w*emission)"
    rf"(?:(?!{_NO_PRICE})[^\d]){{0,110}}?{AMOUNT}",
    rf"aktier?\b[^\d]{{0,40}}? (?:till|för|mot) (?:ett pris|priset|en kurs|kursen"
    r"|(?:en )?(?:kontant )?(?:betalning|likvid)) "
    rf"(?:per aktie )?(?:om |av |på |med )?{AMOUNT}",
    rf"(?:priset|kursen) (?:för|per) (?:varje )?(?:ny |tecknad )?aktie (?:är|ska vara|uppgår till) {AMOUNT}",
    rf"teckna [^=]{{0,30}}?aktier?(?: i bolaget)? (?:till|för|à) {AMOUNT}",
)
_WITH_WARRANTS = r"(?:varje|\d|en) teckningsoption(?:er)? (?:ger|berättigar|medför)"
_BOUND_GAP = (
    r"(?:\d{1,3} procent av [^\d]{0,70}?(?:motsvarande|vilket motsvarar|dvs\.?|det vill säga) "
    r"|(?:(?!kvotvärde|lägst|högst|överstig|understig|högre|lägre|avrund)[^\d]){0,50}?)"
)
_COMPARISON = r"understiga|överstiga|lägre|högre|mindre|mer\b|under|över"
_FLOOR = (
    r"(?:\blägsta?|\bminst|minimi\w*|understiga|lägre(?: \w+)? än|\bmindre än|\bgolv\w*"
    rf"|(?:inte|aldrig) (?:\w+ )?(?:till )?under) {_BOUND_GAP}{AMOUNT}"
)
_CAP = (
    r"(?:\bhögsta?|\bmaxim\w*|överstiga|högre(?: \w+)? än|\btak\w*|\bmer än"
    rf"|(?:inte|aldrig) (?:\w+ )?(?:till )?över) {_BOUND_GAP}{AMOUNT}"
)
_INTERVAL = (
    rf"(?:intervall\w*|mellan)(?: om| på)? ({NUMBER})(?: kronor)?(?: ?- ?| och | till )"
    rf"(\d{{1,9}}(?:[,.]\d{{1,8}})?) kronor"
)
_EXERCISE_OPENS = (
    r"(?:(?!sista|slutet|utgång)[^\d]){0,40}?(?:nyttjandeperiod|teckningsperiod|teckningstid"
    r"|första dag\w* för (?:teckning|(?:ut)?nyttjande))(?!\w* (?:sista|slut|utgång|avslutas|upphör|löper ut))"
)
_TRADING_DAYS = rf"({NUMBER}) (?:på varandra följande |sista |senaste )?handelsdagar(?:na)?,? "
_COUNTED = (
    rf"{_TRADING_DAYS}(?:som |vilken |vilka |och |där |varav )?"
    r"(?:slutar|avslutas|upphör|löper ut|med slut|(?:den )?sista(?: \w*dagen)? infaller"
    rf"|(?:fram )?till och med) (?:på |den )?({NUMBER})(?::[ae])? (?:bank|handels)dag(?:ar|en)? "
    rf"(?:innan|före){_EXERCISE_OPENS}",
    rf"{_TRADING_DAYS}(?:som )?(?:infaller )?(?:närmast |omedelbart )?(?:före|föregår|föregående|innan)"
    rf"(){_EXERCISE_OPENS}",
)


def find(text: Text, found: Findings) -> None:
    statements = Sentences(s for s in text.general.having(PERCENT) if _sets_the_strike(s, text))
    derived = _derived(text)
    resolved = text.outside.having("teckningskurs", PERCENT, _WITH_WARRANTS, unless="unit")
    prices = _prices(text, found)
    if not (statements or derived or resolved):
        for price, sentence in prices:
            found.add("strike.price", price, sentence)
        return
    # Terms repeat the rule in their recalculation clauses, and a repetition may have another figure.
    repeats = text.terms.having(r"teckningskurs\w* ska .{0,20}fastställas", PERCENT, unless="utdelning")
    stating = Sentences(dict.fromkeys([*statements, *repeats, *resolved]))
    for sentence, match in stating.matches(PERCENT):
        if not any(other.start() <= match.start() < other.end() for other in sentence.matches(_DISCOUNT)):
            is_a_bound = sentence.plain[: match.start()].endswith(("lägst ", "högst ", "minst "))
            found.add("strike.percent", None if is_a_bound else figure(match[1]), sentence)
    for sentence, match in stating.matches(_ANOTHER_PERCENT):
        found.add("strike.percent", figure(match[1] or match[2]), sentence)
    for percent, sentence in derived:
        found.add("strike.percent", percent, sentence)
    if not found.sentences("strike.percent"):
        found.add("strike.percent", None, *stating)
    for price, sentence in prices:  # an amount as well as a percentage: neither is taken
        found.add("strike.price", price, sentence)
        found.add("strike.price", None, found.sentences("strike.percent")[0])
        found.add("strike.percent", None, sentence)
    first = [*statements, *(sentence for _percent, sentence in derived), *resolved][0]
    nearby = Sentences([first, *text.following(first, 5)])
    found.add("strike.method", *method_of(nearby.having(r"kurs", unless="omräkn")) or (None,))
    _period(text, Sentences(dict.fromkeys([*stating, *nearby, *text.general.having("mätperiod")])), found)
    _bounds(Sentences(dict.fromkeys([*text.general.having("teckningskurs"), *nearby, *stating])), found)
    _earlier_events(text, found)


def _derived(text: Text) -> list[tuple[Fraction | None, Sentence]]:
    """A percentage that is stated as a discount, a premium or a factor, or is simply the average."""
    sentences = text.general.having(
        "teckningskurs", _A_PRICE, unless=rf"{AMOUNT},? (?:vilket )?motsvar|^(?:om|skulle) .{{0,200}}överstig"
    )
    percents: list[tuple[Fraction | None, Sentence]] = []
    for sentence, match in sentences.matches(_DISCOUNT):
        change = figure(match[2] or match[3])
        sign = -1 if re.match(r"rabatt|avdrag|minska|reducera|lägre|under", match[1] or match[4]) else 1
        percents.append((change and 100 + sign * change, sentence))
    for sentence, match in sentences.having(unless="=|antal").matches(_FACTOR):
        factor = figure(match[1] or match[2])
        percents.append((factor and 100 * factor, sentence))
    for sentence in sentences.having(_THE_AVERAGE_ITSELF, unless=_ARITHMETIC):
        if not text.following(sentence, 2).having(_ARITHMETIC, unless="avrund"):
            percents.append((Fraction(100), sentence))
    return percents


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
            after = sentence.plain[match.end() :].partition(" varav ")[0]
            if sentence.has("exempel") or re.match(r" ?(?:per |/)(?:unit|teckningsoption)", after):
                continue
            prices.append((price_text(match[1]), sentence))
            others = re.findall(rf"(?:och|samt|eller|respektive|därefter) (?:till |om )?{AMOUNT}", after)
            prices += [(price_text(other), sentence) for other in others]
            growing = Sentences([sentence, *text.following(sentence, 2)]).having(
                _GROWS, r"kurs|\bden\b", unless=r"omräkn|aktiekapital|dröjsmål|^(?:om|skulle|för det fall) "
            )
            prices += [(None, later) for later in growing]
    return prices


def _period(text: Text, sentences: Sentences, found: Findings) -> None:
    for each in ranges(text):
        if each.purpose == MEASURING:
            found.add("strike.period", each.days, each.sentence)
    is_dated = bool(found.sentences("strike.period"))
    whole_rules = Sentences(_with_its_end(sentence, text) for sentence in sentences)
    for pattern in () if is_dated else _COUNTED:
        for sentence, match in whole_rules.matches(pattern):
            if not re.search(
                r"(?:slutar|avslutas|upphör|börjar|inleds|infaller|med|ut|till|början) $",
                sentence.plain[: match.start()],
            ):
                days = {"trading_days": whole(match[1]), "bank_days_before_exercise": whole(match[2] or "0")}
                found.add("strike.period", days, sentence)
    postponed = sentences.having(
        r"senarel[äa]g|skjuta (?:upp|fram)|flytta fram",
        "period",
        unless=r"\binte (?:\w+ ){0,2}(?:senarel|skjuta|flytta)",
    )
    found.add("strike.may_be_postponed", True, *postponed)
    if "trading_days" in (found.value("strike.period") or {}):
        early = text.about("liquidation", "merger", "parent_merger").having(
            PERCENT, r"(?:innan|före) den dag"
        )
        found.add("strike.fixed_early", True, *early)


def _with_its_end(sentence: Sentence, text: Text) -> Sentence:
    """One sentence may give the period's length, and the next its end."""
    for later in text.following(sentence, 1):
        if sentence.has(r"handelsdagar\.$") and (subject := later.search(r"^(?:denna )?\w*period(?:en)? ")):
            words = f"{sentence.plain[:-1]} som {later.plain[subject.end() :]}"
            return replace(sentence, text=f"{sentence.text} {later.text}", plain=words)
    return sentence


def _bounds(sentences: Sentences, found: Findings) -> None:
    sentences = sentences.having(
        r"kurs|^(?:dock|den) ",
        unless=r"aktiekapital|^(?:om|för det fall) .{0,80}överstiger|omsatt|omsättning|emissionslikvid"
        r"|tillförs bolaget|bolaget (?:kan )?tillför|gäller inte",
    )
    for key, pattern in (("strike.floor", _FLOOR), ("strike.cap", _CAP)):
        for sentence, match in sentences.matches(pattern):
            # "Får inte understiga" is a floor, and "ska understiga" is not.
            is_turned = re.match(_COMPARISON, match[0]) and not re.search(
                r"\b(?:inte|aldrig|varken|ingen|inget|om|skulle|för det fall)\b",
                sentence.plain[: match.start()],
            )
            found.add(key, None if is_turned else bound_text(match[1]), sentence)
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
        r"|(?:gränserna|intervallet|(?:lägsta|högsta) teckningskurs)[^.]{0,40}"
        r"(?<!inte )(?:räknas om|omräknas)(?! inte)"
    )
    found.add("strike.earlier_events", "recalculate_bounds", *text.terms.having(bounds))
    afterwards = (
        r"som om inget omräkningsbehov|(?:efter (?:det )?att|först (?:när|sedan)) (?:först )?"
        r"teckningskursen (?:enligt [^,]{0,20})?(?:har )?fastställts"
    )
    later = text.terms.having("omräkn|räknas om", afterwards, unless="slutlig registrering|tillämpas vid")
    found.add("strike.earlier_events", "apply_after_fixing", *later)
