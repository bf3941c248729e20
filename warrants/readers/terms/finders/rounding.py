"""How the fixed strike, a recalculated strike and the shares per warrant are rounded."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from issuers.base.numbers import exact_text
from warrants.readers.terms.finders.strike import PERCENT
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.numbers import AMOUNT, NUMBER, figure, whole
from warrants.readers.terms.sentences import Sentence, Text

_STEP = re.compile(
    r"\b(?:till|med|respektive) (?:det |den )?(?:närmaste? )?(?:högre |lägre )?"
    r"(?:(?:hel[at]?|heltal|jämn[at]?|antal|tal) ){0,2}"
    r"(?:(?P<tiny>hundradels? ören?)|(?P<fifty>femtiotals? ?ören?|femtioöring)|(?P<tens>tiotals? kronor)"
    r"|(?P<mille>tiondels? ören?)|(?P<five>femtals? ?ören?|femöring)|(?P<ten>tiotals? ?ören?|tioöring"
    r"|tiondels? kronor)|(?P<ore>ören?|öretal|hundradels? kronor)"
    rf"|(?P<krona>kronor|krontal)|(?:multipel av )?(?P<amount>{NUMBER}) kronor"
    rf"|(?P<decimals>{NUMBER}) decimal\w*"
    r"|(?P<part>tiondel|hundradel|tusendel)(?!\w* (?:av ett )?öre)\w*|(?P<unknown>\w+ kronor)"
    r"|(?P<bare>0,0{0,8}1)(?! (?:kronor|procent|euro|eur|usd))"
    r"|(?P<whole>heltal|hel[at] (?:antal|tal|aktier?)|hel aktie))\b"
)
_TIE = re.compile(
    r"(?:\(|\b(?:varvid|där|och|med|varav|men) )(?:ett belopp (?:om|på) |exakt )?"
    rf"(?:{AMOUNT}|(?P<bare>{NUMBER})|hälften|halva \w+)(?: (?:och|eller) (?:däröver|mer|högre))? "
    r"(?:ska )?(?:därvid |alltid )?(?:avrundas|avrundat|rundas(?: av)?)"
    r"(?: (?:till närmaste? )?(?P<way>uppåt|nedåt|högre|lägre))?"
    rf"(?: till (?P<to>{NUMBER}) kronor| till närmaste? (?:högre|lägre))?"
)
_STEPS = {
    "tiny": Fraction(1, 10000),
    "fifty": Fraction(1, 2),
    "tens": Fraction(10),
    "whole": Fraction(1),
    "mille": Fraction(1, 1000),
    "five": Fraction(1, 20),
    "ten": Fraction(1, 10),
    "ore": Fraction(1, 100),
    "krona": Fraction(1),
    "tiondel": Fraction(1, 10),
    "hundradel": Fraction(1, 100),
    "tusendel": Fraction(1, 1000),
}
_ROUNDS = r"avrund|rundas av|(?:anges|bestäms) (?:teckningskursen |antalet aktier )?med"
_SHARES = r"antal(?:et)? (?:nya )?aktier|aktieantal"
_NOT_ROUNDED = r"inte avrundas|avrundas (?:inte|varken)|varken .{0,80}avrundas|ingen avrundning"
# Words that name the strike or the shares without being what is rounded.
_ASIDES = re.compile(r"(?:men|dock) inte [^,]{0,40},|(?<=aktier) som (?:(?! och )[^,]){0,90}kurs\w*")
_MOST_DECIMALS = 12


def find(text: Text, found: Findings) -> None:
    fixing = {
        later
        for sentence in found.sentences("strike.percent")
        for later in [sentence, *text.following(sentence, 1 if sentence.topics else 5)]
    }
    for sentence in text.terms.having(_ROUNDS):
        if "net_strike" in sentence.topics:
            continue
        for subject, step, mode in _roundings(_with_its_tie(sentence, text)):
            for step_key, mode_key in _keys(subject, sentence, is_fixing=sentence in fixing):
                places = 2 if subject != "shares" else 0
                found.add(step_key, step and exact_text(step, places), sentence)
                if mode and mode_key:
                    found.add(mode_key, mode, sentence)


def _with_its_tie(sentence: Sentence, text: Text) -> Sentence:
    """The tie may have a sentence of its own: "Fem öre avrundas därvid uppåt."."""
    for later in text.following(sentence, 1):
        if _TIE.match(tie := "varvid " + re.sub(r"(?:därvid|härvid) ", "", later.plain)):
            return replace(sentence, text=f"{sentence.text} {later.text}", plain=f"{sentence.plain} {tie}")
    return sentence


def _keys(subject: str, sentence: Sentence, *, is_fixing: bool) -> Iterator[tuple[str, str]]:
    is_recalculated = sentence.has(r"omräkn|räknats om|justera", unless=PERCENT)
    if subject == "shares":
        yield "recalculation.ratio_step", "recalculation.ratio_rounding"
    elif subject == "foreign":
        yield "recalculation.foreign_strike_step", ""
    elif is_fixing and not is_recalculated:
        yield "strike.step", "strike.rounding"
    elif subject == "unnamed":
        return
    elif is_recalculated or _is_among_recalculations(sentence):
        yield "recalculation.strike_step", "recalculation.strike_rounding"


def _is_among_recalculations(sentence: Sentence) -> bool:
    if sentence.topics:
        return sentence.has("teckningskurs")
    headings = " ".join(clause.heading.lower() for clause in sentence.clause.lineage())
    return re.search(r"omräkning|justering|avrundning", headings) is not None


def _roundings(sentence: Sentence) -> Iterator[tuple[str, Fraction | None, str]]:
    """A tie such as "varvid fem öre avrundas uppåt" names the step too: it is twice as large."""
    words = re.sub(rf"({NUMBER})(?= respektive {NUMBER} decimal)", r"\1 decimaler", sentence.plain)
    ties = list(_TIE.finditer(words))
    words = _TIE.sub(lambda tie: " " * len(tie[0]), words)
    matches = list(_STEP.finditer(words))
    paired: list[str] = []
    is_foreign, read_to = "currency_change" in sentence.topics, 0
    for at, match in enumerate(matches):
        before, read_to = words[read_to : match.start()], match.end()
        if not re.search(_ROUNDS, words[: match.end()]) or re.search(_NOT_ROUNDED, before):
            continue
        if match["whole"] and not sentence.has(
            "omräkn", unless=r"sammanlag|total|havare|tecknar|vid teckning"
        ):
            continue  # the whole shares of one subscription
        until = matches[at + 1].start() if at + 1 < len(matches) else len(words)
        tie = next((tie for tie in ties if match.end() <= tie.start() < until), None)
        is_foreign = is_foreign or bool(re.search(r"(?:annan|utländsk) valuta|\beuro\b", before))
        steps = [] if match["unknown"] else [_step(match)]
        if tie and tie[1] and (half := figure(tie[1])):
            steps.append(2 * half)
        subjects = _subjects(match, before, is_first=at == 0)
        if words[match.end() :].startswith(" respektive") and len(subjects) == 2:
            subjects, paired = subjects[:1], subjects[1:]
        elif match[0].startswith("respektive") and paired:
            subjects = paired
        for subject in subjects:
            for step in steps or [None]:
                named = "foreign" if is_foreign and subject == "strike" else subject
                yield named, step, _mode(before[-40:] + match[0], words[match.end() :], tie)
    if not matches and sentence.has(r"teckningskurs\w* (?:ska )?avrundas", unless=_NOT_ROUNDED):
        yield "strike", None, ""


def _step(match: re.Match[str]) -> Fraction | None:
    if step := match["amount"] or match["bare"]:
        return figure(step)
    if match["decimals"]:
        places = whole(match["decimals"])
        return Fraction(1, 10**places) if places is not None and places <= _MOST_DECIMALS else None
    return _STEPS[match["part"] or match.lastgroup or ""]


def _subjects(match: re.Match[str], before: str, *, is_first: bool) -> list[str]:
    """An amount can only be a strike. Decimals are of what was last spoken of."""
    if re.search(
        r"likvid\b|likviden|betalning|sammanlagda belopp|genomsnittskursen (?:ska )?avrundas", before
    ):
        return []
    if match["whole"]:
        return ["shares"] if re.search(_SHARES, before) else []
    if not (match["decimals"] or match["part"] or match["bare"]):
        return ["strike"]
    before = _ASIDES.sub("", before)
    after_the_verb = re.split(r"\b(?:av)?rundas\b", before)[-1]
    for words in (after_the_verb, re.split(r"\bska\b(?! avrundas| rundas| anges)", before)[-1], before):
        named = {"strike": re.search(r"kurs", words), "shares": re.search(_SHARES, words)}
        if places := sorted((name.start(), subject) for subject, name in named.items() if name):
            return [subject for _place, subject in places]
    if is_first:
        return ["unnamed"]
    return ["shares"] if match[0].startswith("respektive") else []


def _mode(words: str, after: str, tie: re.Match[str] | None) -> str:
    if way := re.search(r"(uppåt|nedåt) till|närmaste? (högre|lägre)", words):
        return "up" if (way[1] or way[2]) in ("uppåt", "högre") else "down"
    if way := re.match(r"(?: |.{0,120}\bi (?:båda|bägge) fallen )(uppåt|nedåt)\b(?! till)", after):
        return "up" if way[1] == "uppåt" else "down"
    if tie and tie["way"]:
        return "half_up" if tie["way"] in ("uppåt", "högre") else "half_down"
    if tie and tie["to"] and tie[1]:
        return "half_up" if (figure(tie["to"]) or 0) > (figure(tie[1]) or 0) else "half_down"
    return ""
