"""Notice periods and early exercise in a liquidation, a merger, a demerger and a buy-out."""

from warrants.readers.terms.dates import SPAN, span_in
from warrants.readers.terms.finders.exercise import TELLS, add_spans
from warrants.readers.terms.finders.recalculation import APPLIES_TOO
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.sentences import Sentences, Text


def find(text: Text, found: Findings) -> None:
    for name in ("liquidation", "merger", "demerger"):
        _notice(name, text.about(name), found)
    for name in ("merger", "demerger"):
        _plan(name, text.about(name), found)
    if not found.sentences("demerger.early_until") and found.sentences("liquidation.early_until"):
        cited = found.sentences("liquidation.early_until")[0].clause.number.lower().rpartition(" ")[2]
        for sentence in text.about("demerger").having(APPLIES_TOO):
            if sentence.has("om likvidation") or f"punkt {cited} " in sentence.plain:
                found.copy("liquidation.early_until", "demerger.early_until", sentence)
    _final_days(text, found)


def _notice(name: str, sentences: Sentences, found: Findings) -> None:
    telling = sentences.having(TELLS)
    for sentence, match in telling.matches(rf"(?:senast|minst) {SPAN} (?:innan|före)(.{{0,40}})"):
        if "underteckn" not in match[3]:
            found.add(f"{name}.notice", span_in(match), sentence)
            found.add(f"{name}.notice_time", "before_meeting", sentence)
        elif name != "liquidation":
            found.add(f"{name}.notice_before_signing", span_in(match), sentence)
    convening = telling.having(r"(?:anslutning till|så snart)[^.]{0,50}beslutat att kalla")
    found.add(f"{name}.notice_time", "when_board_convenes", *convening)
    together = telling.having(r"(?:samtidigt (?:som|med)|i samband med) kallelse")
    found.add(f"{name}.notice_time", "with_meeting_notice", *together)
    early = sentences.having("verkställ", unless=TELLS)
    add_spans(found, f"{name}.early_until", early, rf"{SPAN} (?:före|innan) (?:den )?(?:bolags)?stämma")


def _plan(name: str, sentences: Sentences, found: Findings) -> None:
    found.add(f"{name}.signing_counts", True, *sentences.having("underteckna", "aktieägar")[:1])
    if registered := sentences.having(r"upphör (?:samtidigt med|i och med|vid) registrering"):
        found.add(f"{name}.stops_at", "registration", registered[0])
    else:
        stopping = sentences.having("godkän", r"därefter inte|inte (?:\w+ )?därefter")
        found.add(f"{name}.stops_at", "resolution", *stopping[:1])


def _final_days(text: Text, found: Findings) -> None:
    within = rf"(?:slutdag\w*|sista dag\w*)[^.]{{0,30}} (?:inom|senast) {SPAN} (?:från|efter)"
    for name in ("parent_merger", "buy_out"):
        add_spans(found, f"{name}.new_last_day_within", text.about(name), within)
    if not found.sentences("buy_out.new_last_day_within"):
        for sentence in text.about("buy_out").having("slutdag", APPLIES_TOO):
            found.copy("parent_merger.new_last_day_within", "buy_out.new_last_day_within", sentence)
    for name in ("parent_merger", "buy_out"):
        if not found.value(f"{name}.new_last_day_within"):
            continue
        # One clause often covers both, and ends with what they have in common.
        clause = found.sentences(f"{name}.new_last_day_within")[0].clause
        own = text.about(name).having("före slutdagen")
        shared = Sentences(s for s in text.about("parent_merger", "buy_out") if s.clause is clause)
        add_spans(found, f"{name}.reminder", own or shared, rf"{SPAN} före slutdagen")
        opening = Sentences([*text.about(name), *shared]).having(r"rätt att", r"till (?:och med )?slutdagen")
        found.add(f"{name}.opens_early", True, *opening[:1])
        found.add(f"{name}.may_extend", True, *text.general.having(r"tidigare eller senare dag"))
