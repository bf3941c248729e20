"""Where each rule stands. This runs last, since many rules stand where their values were found."""

from collections.abc import Iterable

from warrants.readers.terms.clauses import Clause
from warrants.readers.terms.finders.exercise import DIVIDEND_RIGHT, PAYMENT
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.sentences import Sentence, Text

_MOST_CITED = 3
_WHERE_FOUND = {
    "strike_fixing": ("strike.price", "strike.percent"),
    "exercise": ("exercise.leftover", "shares_per_warrant"),
    "exercise_period": ("exercise_periods",),
    "buy_back": ("recalculation.buy_back",),
    "expert": ("recalculation.expert_review",),
    "rounding": ("recalculation.strike_step", "recalculation.ratio_step"),
    "make_up": ("recalculation.compensate_below_quota_value",),
    "insider_extension": ("exercise.insider_extension",),
    "dividend_deferral": ("cut_offs.before_dividend",),
    "nominees": ("holders.nominee_is_holder",),
    "transfer": ("holders.transfer_follows_agreement",),
    "amendment": ("holders.amendment",),
    "confidentiality": ("holders.confidential",),
}
ISSUING_MEETING = (
    r"beslut[^.]{0,30}stämma[^.]{0,60}(?:utgivande|emission) av teckningsoptionerna[^.]{0,60}omräkning"
)


def find(text: Text, found: Findings) -> None:
    general = text.general
    stated: dict[str, list[Sentence]] = {}
    for topics, sentence in text.openings:
        for name in sorted(topics):
            stated.setdefault(name, []).append(sentence)
    for name, keys in _WHERE_FOUND.items():
        sentences = (s for key in keys for s in found.sentences(key) if s.clause.in_terms)
        if name not in stated and (first := next(sentences, None)):
            stated[name] = [first]
    if "buy_out" not in stated:
        stated["buy_out"] = text.about("parent_merger").having("tvångsinlösen")
    stated |= {
        "redemption": text.about("capital_reduction").having(r"genom (?:inlösen|indragning)")[:1],
        "issuing_meeting": text.terms.having(ISSUING_MEETING),
        "quota_value": text.terms.having("omräkning", r"understig\w+ [^.]{0,40}kvotvärde"),
        "payment": general.having(PAYMENT, unless="dröjsmål|hinder")[:1],
        "execution": general.having("verkställs", r"interim|aktiebok", unless="utdelning")[:1],
        "lapse": general.having(r"upphör (?:all )?rätt|förfaller")[:1],
        "dividend_right": general.having(DIVIDEND_RIGHT)[:1],
    }
    found.add("issuing_meeting", None, *stated["issuing_meeting"])  # terms never give its day
    for name, sentences_stating in stated.items():
        cited = _outermost(sentences_stating)
        if 0 < len(cited) <= _MOST_CITED:
            found.add(f"clauses.{name}", ", ".join(clause.number for clause in cited), *cited.values())


def _outermost(sentences: Iterable[Sentence]) -> dict[Clause, Sentence]:
    cited: dict[Clause, Sentence] = {}
    for sentence in sentences:
        if sentence.clause.number and cited.keys().isdisjoint(sentence.clause.lineage()):
            cited[sentence.clause] = sentence
    return cited
