"""Subscribing and paying, and the cut-offs around issues and dividends."""

from warrants.readers.terms.dates import SPAN, span_in
from warrants.readers.terms.finders.recalculation import APPLIES_TOO
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.sentences import Sentence, Sentences, Text

TELLS = r"underrätta|underrättelse|informera|meddelas"
PAYMENT = (
    r"\b(?:betalning(?:en)?|teckningslikvid(?:en)?|likvid(?:en)?)\b(?: \w+){0,8} "
    r"(?:erlägg|ske\b|betalas|vara)|\baktier(?:na)? ska betalas"
)
DIVIDEND_RIGHT = r"(?:medför|ger|berättigar|har)[^.]{0,110}\btill (?:vinst)?utdelning"


def add_spans(found: Findings, key: str, sentences: Sentences, pattern: str) -> None:
    for sentence, match in sentences.matches(pattern):
        found.add(key, span_in(match), sentence)


def find(text: Text, found: Findings) -> None:
    general = text.general
    paying = general.having(PAYMENT, unless="dröjsmål|hinder")
    add_spans(found, "exercise.payment_within", paying, rf"(?:inom|senast(?: på)?) {SPAN} (?:efter|från)")
    from_another_day = (
        rf"{SPAN} (?:efter|från) (?:\w+ ){{0,3}}(?:utgång|slut|sista dag|tilldelning|\w*nota|faktur)"
    )
    found.add("exercise.payment_within", None, *paying.having(from_another_day))
    insiders = general.having(r"insider|marknadsmissbruk")
    add_spans(found, "exercise.insider_extension", insiders, rf"(?:senast|inom) {SPAN} (?:efter|från)")
    _leftover(general, found)
    _dividend_right(text, found)
    binding = general.having(r"teckning|anmälan", r"är bindande|(?:kan|får) inte återkallas", unless="expert")
    found.add("exercise.binding", True, *binding)
    revocable = general.having(r"^(?:anmälan|teckning)", r"är inte bindande|(?:kan|får) återkallas")
    found.add("exercise.binding", False, *revocable)
    handed_in = general.having(r"optionsbevis", r"överlämna|inlämna|inges|bifoga", unless="anmaning")
    found.add("exercise.certificates_handed_in", True, *handed_in)
    _reconstruction(text.terms.having("rekonstrukt"), found)
    _cut_offs(text, found)


def _leftover(general: Sentences, found: Findings) -> None:
    whole_shares = general.having(r"(?:endast|bara|enbart)[^.]{0,30} hel[at] (?:antal )?aktier")
    leftover = general.having("överskjutande")
    for rule, stating in (
        ("sold", leftover.having(r"säljas|säljs|försäljning")),
        ("disregarded", leftover.having(r"bortse|förfaller")),
        ("whole_shares", whole_shares),
    ):
        if stating:
            found.add("exercise.leftover", rule, stating[0])
            break
    found.add("exercise.per_account", True, *whole_shares.having(r"(?:visst|samma) avstämningskonto"))


def _dividend_right(text: Text, found: Findings) -> None:
    def rule(sentence: Sentence) -> str:
        return "registration" if sentence.has(r"registrerats (?:hos|vid|av) bolagsverket") else "execution"

    patterns = DIVIDEND_RIGHT, r"efter (?:det )?att", r"verkställts|registrerats (?:hos|vid|av) bolagsverket"
    for sentence in text.general.having(*patterns):
        found.add("exercise.dividends_from", rule(sentence), sentence)
    if in_terms := found.value("exercise.dividends_from"):
        resolved = text.outside.having(
            *patterns, r"(?:genom|efter|på grund av) (?:teckning|(?:ut)?nyttjande)"
        )
        differing = (sentence for sentence in resolved if rule(sentence) != in_terms)
        found.add("exercise.resolution_differs_on_dividends", True, *differing)


def _reconstruction(sentences: Sentences, found: Findings) -> None:
    key = "exercise.during_reconstruction"
    found.add(key, "stops", *sentences.having(r"rekonstrukt[^.]{0,30} får [^.]{0,60}teckning[^.]{0,60} inte"))
    if not found.sentences(key) and (allowed := sentences.having(r"får [^.]{0,60}teckning")):
        consent = sentences.having("samtycke")
        found.add(key, "with_consent" if consent else "continues", *allowed, *consent)


def _cut_offs(text: Text, found: Findings) -> None:
    issues = text.about("bonus_issue", "split", "rights_issue", "warrant_issue")
    executed = issues.having("verkställ", unless=TELLS)
    add_spans(
        found, "cut_offs.before_meeting", executed, rf"{SPAN} (?:före|innan) (?:den )?(?:bolags)?stämma"
    )
    deferred = text.terms.having("verkställ", "utdelning")
    add_spans(
        found,
        "cut_offs.before_dividend",
        deferred,
        rf"{SPAN} före avstämningsdag(?:en)? för (?:\w+ )?utdelning",
    )
    for sentence, match in issues.matches(
        rf"(?:inte (?:\w+ )?tidigare än|tidigast) (?:på )?{SPAN} efter(.{{0,70}})"
    ):
        found.add("cut_offs.board_issue", span_in(match), sentence)
        starts = {
            "offentliggör": "announcement",
            "informera": "notice",
            "underrätt": "notice",
            "beslut": "resolution",
        }
        start = next((start for word, start in starts.items() if word in match[3]), None)
        found.add("cut_offs.board_issue_from", start, sentence)
    told = text.about("bonus_issue").having(TELLS)
    add_spans(found, "cut_offs.bonus_issue_notice", told, rf"senast {SPAN} (?:före|innan)")
    reduction, key = text.about("capital_reduction"), "cut_offs.during_reduction"
    found.add(key, "held", *reduction.having(r"verkställs inte under tiden|ingen teckning verkställs"))
    found.add(key, "preliminary", *reduction.having("preliminär"))
    if text.about("rights_issue").having("preliminär"):
        found.add(key, "preliminary", *reduction.having(r"under tiden", APPLIES_TOO))
