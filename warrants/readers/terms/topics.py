"""Which event a heading or a sentence takes up. The names are those of `Clauses`."""

import re

Topics = frozenset[str]

FORMULA_EVENTS = frozenset(
    {"bonus_issue", "split", "rights_issue", "warrant_issue", "offer", "dividend"}
    | {"capital_reduction", "partial_demerger"}
)

_IF = (
    r"^(?:\(?\w{1,3}[.)] )?(?:genomför|företar|gör|vid|om|skulle|beslutas|beslutar|fattas"
    r"|för det fall|i det fall"
    r"|för den händelse|i händelse av|ifall|när|upprättar|blir|sker|lämnar|lämnas|riktar|minskas|godkänner"
    r"|försätts|träder|delar|betalar|ger|emitterar|överväger|avser|utbetalas|betalas|genomförs)\b"
)
# Up to the main clause, and not the stock phrase "vid teckning som verkställs efter ...".
_THAT = (
    rf"{_IF}(?! (?:teckning|anmälan|omräkning|beräkning|sådan)\w* )(?:(?! ska | tillämpas | får ).){{0,170}}?"
)
_WARRANTS = r"(?:teckningsoptioner|konvertib|1[45] kap)"
_PARENT_MERGER = r"23 kap\.? 28|förenklad fusion|helägt dotterbolag"
_BONUS_OR_SPLIT = r"fondemission(?:,| och| eller| samt| ?/) ?(?:en )?(?:sammanläggning|uppdelning|split)"
_PARTIAL = r"partiell delning|en del av bolagets tillgångar|andra stycket 2"

# The first that fits decides.
_OPENINGS = {
    "pre_emption": r"samma företrädesrätt",
    "fair_adjustment": rf"{_IF}.{{0,40}}åtgärd.{{0,500}}(?:inte är skälig|oskälig|skäligt resultat)",
    "restored": r"^oavsett.{0,400}(?:åter ?inträd|återinträd|åter gälla)",
    "net_strike": r"(?:minskad med|minskat med|minus| -) teckningskursen\)? ?/.{0,120}kvotvärde"
    r"|teckna ett (?:lägre|mindre|reducerat) antal aktier.{0,200}kvotvärde",
    "offer": rf"{_THAT}erbjud\w* (?:till )?aktieägarna.{{0,160}}förvärva",
    "bonus_issue split": rf"{_THAT}{_BONUS_OR_SPLIT}",
    "bonus_issue": rf"{_THAT}(?<!beslut om )fondemission|{_IF} (?:\w+ )?(?:beslut )?om (?:en )?fondemission",
    "split": rf"{_THAT}(?:sammanläggning|uppdelning|\bsplit)",
    "warrant_issue": rf"{_THAT}(?:emission (?:av|enligt) |ut |emitterar \w+ ){_WARRANTS}",
    "rights_issue": rf"{_THAT}(?:nyemission|företrädesemission|emission av (?:nya )?aktier)",
    "capital_reduction": rf"{_THAT}(?:aktiekapital.{{0,40}}minska|(?<!är om )minsk\w* "
    rf"(?:\w+ ){{0,2}}aktiekapital)"
    rf"|^minskas (?:\w+ )?aktiekapital",
    "buy_back": rf"{_THAT}återköp",
    "currency_change": rf"{_THAT}byte av \w*valuta",
    "partial_demerger": rf"{_IF}.{{0,200}}(?:{_PARTIAL})",
    "parent_merger": rf"{_IF}.{{0,100}}(?:{_PARENT_MERGER})"
    rf"|^äger .{{0,40}}samtliga aktier.{{0,120}}fusionsplan",
    "buy_out": rf"(?:{_THAT}|^äger .{{0,330}})tvångsinlösen",
    "merger demerger": rf"{_IF}(?=.{{0,200}}fusionsplan)(?=.{{0,450}}delningsplan).{{0,100}}godkän",
    "merger": rf"{_IF}(?=.{{0,200}}fusionsplan).{{0,100}}(?:godkän|beslut)(?<!slutligt beslut)"
    rf"|^godkänner .{{0,60}}fusionsplan",
    "demerger": rf"{_THAT}(?:delningsplan|samtliga (?:av )?bolagets tillgångar)",
    "liquidation": rf"{_THAT}(?:(?<!utan )likvidation| ska (?:träda|gå|försättas) i likvidation)",
    "bankruptcy": rf"{_THAT}konkurs",
    "reconstruction": rf"{_THAT}rekonstruktion",
    "dividend": r"^(?:kontant ?|extraordinär )utdelning\b.{0,300}(?:omräkn|räknas om)"
    rf"|{_THAT}(?<!rätt till )(?<!avstämningsdag för )\b(?:kontant|vinst)?utdelning"
    r"(?=.*(?:omräkn|räknas om|aktieägarna|överstig))",
    "notices": r"^(?:alla |samtliga )?meddelanden? (?:rörande|avseende|angående|som rör|enligt dessa|till )",
}
_HEADINGS = {
    "net_strike": r"lösenmodell|nettostrike|net strike|nettolösen|nettoteckning|kvotvärdesmodell"
    r"|alternativt? (?:lösen|teckning|utnyttjande)",
    "restored": r"återinträde|återställande|inte genomförs|upphörd",
    "pre_emption": r"(?:havare\w*) (?:företrädes)?rätt vid|företrädesrätt för \w*havare|likabehandling",
    "fair_adjustment": r"skälig|ändamålsenlig",
    "bonus_issue split": _BONUS_OR_SPLIT,
    "bonus_issue": r"fondemission",
    "split": r"sammanläggning|uppdelning|\bsplit",
    "offer": r"erbjudande",
    "warrant_issue": rf"emission (?:av|enligt) {_WARRANTS}",
    "rights_issue": r"nyemission|företrädesemission",
    "capital_reduction": r"minskning|återbetalning",
    "buy_back": r"återköp av (?:egna )?aktier",
    "currency_change": r"valuta",
    "partial_demerger": _PARTIAL,
    "parent_merger": _PARENT_MERGER,
    "buy_out": r"tvångsinlösen|inlösen av minoritet",
    "merger demerger": r"fusion (?:och|eller) delning",
    "merger": r"fusion",
    "demerger": r"\bdelning",
    "liquidation": r"likvidation",
    "bankruptcy": r"konkurs",
    "dividend": r"^(?:omräkning vid )?(?:extraordinär |kontant ?|extra )utdelning|^utdelning till aktieägar",
    "notices": r"^meddelande|^underrättelse",
}
_LIST_OF_EVENTS = re.compile(
    r"fondemission, [^.]{0,80}(?:emission|utdelning|split)|(?:emission|split), fondemission"
)
_OPENING_PATTERNS, _HEADING_PATTERNS = (
    [(frozenset(names.split()), re.compile(pattern)) for names, pattern in table.items()]
    for table in (_OPENINGS, _HEADINGS)
)


def opened_by(sentence: str) -> Topics:
    if _LIST_OF_EVENTS.search(sentence):
        return frozenset()
    return _first(_OPENING_PATTERNS, sentence)


def named_by(heading: str, above: str = "") -> Topics:
    """`above` is the heading of the section. Elsewhere, "Utdelning" is about the new shares' dividends."""
    if re.fullmatch(r"(?:vinst)?utdelning(?:ar)?", heading) and re.search(r"omräkning|justering", above):
        return frozenset({"dividend"})
    return _first(_HEADING_PATTERNS, heading)


def _first(patterns: list[tuple[Topics, re.Pattern[str]]], text: str) -> Topics:
    return next((topics for topics, pattern in patterns if pattern.search(text)), frozenset())
