"""How an average price is measured, and the net strike, which has an average of its own."""

from warrants.readers.terms.findings import Findings
from warrants.readers.terms.numbers import NUMBER, whole
from warrants.readers.terms.sentences import Sentence, Sentences, Text

_HIGH_LOW = r"högsta (?:och|respektive|samt) (?:den )?lägsta (?:\w+ )?(?:betal)?kurs"
_DAILY = r"(?:för )?varje handelsdag|dagliga|dagligen|per handelsdag|respektive handelsdag|dagens volymvägd"
_BID_FALLBACK = r"köpkurs"
_FIRST_DAYS = (
    rf"(?:({NUMBER}) (?:första|inledande)|(?:första|inledande) ({NUMBER})) handelsdagar"
    rf"|({NUMBER}) handelsdagar (?:räknat )?från och med (?:den )?(?:första dagen|\w+periodens första dag)"
)


def method_of(sentences: Sentences) -> tuple[str, *tuple[Sentence, ...]] | None:
    """A bid can stand in for a day's price only if each day has one, so it implies daily averages."""
    weighted, high_low = sentences.having("volymvägd"), sentences.having(_HIGH_LOW)
    if bool(weighted) == bool(high_low):
        return None
    if high_low:
        return "high_low", high_low[0]
    if daily := weighted.having(_DAILY) or sentences.having(_BID_FALLBACK):
        return "daily_vwap", weighted[0], daily[0]
    return "vwap", weighted[0]


def find(text: Text, found: Findings) -> None:
    events = text.about("rights_issue", "dividend", "capital_reduction")
    for sentence in events.having(
        r"^(?:med )?aktiens genomsnitt\w+ [^=]{0,40}(?:motsvara|avses|utgör|beräknas som)"
    ):
        if method := method_of(Sentences([sentence, *text.following(sentence, 1).having(_BID_FALLBACK)])):
            found.add("recalculation.method", *method)
    net_strike = text.about("net_strike")
    for sentence, match in net_strike.matches(_FIRST_DAYS):
        found.add("net_strike.trading_days", whole(match[1] or match[2] or match[3]), sentence)
    otherwise = net_strike.having(
        r"handelsdagar(?:na)? (?:\w+ ){0,2}(?:före|innan|föregå"
        r"|(?:efter|från) (?:\w+ ){0,3}(?:anmälan|begäran))"
    )
    found.add("net_strike.trading_days", None, *otherwise)
    if method := method_of(net_strike):
        found.add("net_strike.method", *method)
