"""The days, rights, treasury shares and people in a recalculation."""

from warrants.readers.terms.finders.dividends import NOT_RECALCULATED, UNLISTED
from warrants.readers.terms.finders.strike import PERCENT
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.numbers import NUMBER, whole
from warrants.readers.terms.sentences import Sentence, Sentences, Text
from warrants.readers.terms.topics import FORMULA_EVENTS

APPLIES_TOO = r"motsvarande tillämpning|på motsvarande sätt|tillämpas (?:även|också)|gäller (?:även|också)"
_TREASURY = (
    r"aktier(?:,)? som (?:innehas|ägs) av bolaget|bolagets (?:eget )?innehav av egna aktier"
    r"|aktier som bolaget (?:självt? )?(?:innehar|äger)|av bolaget innehavda|(?:bolagets )?egna aktier"
)
_LEFT_OUT = (
    r"bortse|exklusive|frånräkna|undanta"
    r"|inte (?:\w+ )?(?:medräkna|räknas|beakta|ingå|tas med|inräkna|inkludera)"
    r"|(?:räknas|beaktas|ingår) inte|avdrag för|hänsyn (?:ska|tas) inte|utan hänsyn|ingen hänsyn"
)
_KEPT_IN = r"inte (?:bortse|undanta|frånräkna)|(?:bortses|undantas|frånräknas) inte|utan avdrag"
_TRADED = r"betalkurs|volymvägd|genomsnittet av"
_ASSESSED = r"matematiskt|marknadsvärdesförändring|teoretisk|oberoende värder"


def find(text: Text, found: Findings) -> None:
    events = text.about(*FORMULA_EVENTS)
    _days(text, events, found)
    _rights(text, found)
    _treasury_shares(text, found)
    _reductions(text, found)
    _demerger(text, found)
    _people(text, events, found)
    _quota_value(text, found)
    found.add("recalculation.currency_clause", True, *text.about("currency_change").having("valuta")[:1])
    one_class = (
        s for s in text.about("bonus_issue").having(r"antalet aktier[^=]{0,20} före") if _names_a_class(s)
    )
    found.add("recalculation.own_class_only", True, *one_class)
    unchanged = r"antal\w* aktier[^.]{0,80}(?:ska inte (?:räknas om|omräknas)|(?:räknas|omräknas) inte)"
    only_strike = text.general.having(
        rf"(?:endast|enbart) teckningskursen (?:ska )?(?:räknas om|omräknas)|{unchanged}"
    )
    found.add("recalculation.strike_only", True, *only_strike)


def _names_a_class(sentence: Sentence) -> bool:
    words = sentence.text.lower().replace("-", " ")
    return any(f"antalet {stem}{letter} aktier" in words for stem in ("", "stam ") for letter in "abcd")


def _days(text: Text, events: Sentences, found: Findings) -> None:
    averaging = text.about("offer", "dividend", "capital_reduction", "partial_demerger")
    for sentence, match in averaging.matches(rf"({NUMBER}) (?:på varandra följande )?handelsdagar"):
        is_of_the_fixing = sentence.has(r"teckningskurs\w* ska .{0,20}fastställas", PERCENT) or sentence.has(
            r"(?:innan|före) (?:nyttjande|tecknings)period"
        )
        is_a_deadline = "fastställ" in sentence.plain[: match.start()] and sentence.plain[
            match.end() :
        ].startswith(" efter")
        if not is_of_the_fixing and not is_a_deadline:
            found.add("recalculation.trading_days", whole(match[1]), sentence)
    due = Sentences([*events, *text.general.having("omräkn")]).having(
        r"fastställ|bestäm",
        unless=r"betalning ska|^avstämningsdag|(?:efter|från) (?:det )?att [^,]{0,40}fastställts",
    )
    for sentence, match in due.matches(r"\b(\d{1,4}|en|andra)(?::[ae])? bankdag(?:ar|en)? (?:efter|från)"):
        found.add("recalculation.due_bank_days", 2 if match[1] == "andra" else whole(match[1]), sentence)


def _rights(text: Text, found: Findings) -> None:
    value_of_right = r"teckningsrätt\w* (?:teoretiska )?värde|värde\w* (?:på|av) (?:en )?teckningsrätt"
    shares = text.about("rights_issue").having(value_of_right)
    traded = shares.having(_TRADED, unless=r"teoretisk|=|föregående")
    key = "recalculation.subscription_right"
    found.add(key, "traded", *traded)
    if traded:
        found.add(key, "theoretical", *shares.having(r"ökad med [^/=]{0,50}teoretisk"))
    elif not text.about("rights_issue").having(r"teckningsrätt\w* (?:\w+ ){0,4}(?:handel|notera|notering)"):
        found.add(
            key,
            "theoretical",
            *shares.having(r"teoretisk", unless="föregående") or shares.having("teoretisk"),
        )
    valued = r"anses motsvara|fastställas|utgörs|beräknas|bestäms"
    for key, sentences in (
        ("recalculation.warrant_right", text.about("warrant_issue").having(value_of_right, valued)),
        (
            "recalculation.offer_right",
            text.about("offer").having(r"inköpsrätt|rätten (?:till|att) delta", valued),
        ),
    ):
        if traded := sentences.having(_TRADED, unless="föregående teckningskurs|föregående antal"):
            found.add(key, "traded", traded[0])
        else:
            found.add(key, "entered", *sentences.having(_ASSESSED)[:1])


def _treasury_shares(text: Text, found: Findings) -> None:
    key, kinds = "recalculation.exclude_treasury_shares", ("bonus_issue", "split", "rights_issue")
    sentences = text.terms.having(_TREASURY, _LEFT_OUT, unless=f"{_KEPT_IN}|återköp av")
    stated = {kind: about for kind in kinds if (about := sentences.about(kind))}
    if "bonus_issue" in stated and "split" not in stated:
        stated["split"] = text.about("split").having(APPLIES_TOO)
    named = [kind for kind in kinds if stated.get(kind)]
    found.add(key, named, *(stated[kind][0] for kind in named))
    # A rule for all recalculations does not say which formulas it means.
    found.add(key, None, *(sentence for sentence in sentences if not sentence.topics & FORMULA_EVENTS))


def _reductions(text: Text, found: Findings) -> None:
    sentences = text.about("capital_reduction", "buy_back")
    found.add("recalculation.reserve_fund", True, *sentences.having("reservfond"))
    buy_backs = sentences.having("återköp", r"omräkn")
    redemptions = sentences.having(
        r"inlösen|indragning", r"inte är obligatorisk|frivillig|eller om bolaget", "omräkn"
    )
    for key, stating in (("buy_back", buy_backs), ("voluntary_redemption", redemptions)):
        for sentence in stating:
            rule: str | None = "if_equivalent" if sentence.has(r"jämställ|likställ") else "always"
            if sentence.has(NOT_RECALCULATED):
                rule = None if sentence.has(r"jämställ|likställ|såvida|utom|annat än|\bom inte") else "never"
            found.add(f"recalculation.{key}", rule, sentence)


def _demerger(text: Text, found: Findings) -> None:
    sentences, key = text.about("partial_demerger"), "recalculation.demerger_threshold"
    whole_consideration = sentences.having(
        r"baseras på vederlaget|ökad med (?:värdet av )?(?:det )?\w*vederlag"
    )
    if whole_consideration:
        found.add(key, "none", whole_consideration[0])
    elif found.value("recalculation.dividend_trigger_percent") not in (None, "0"):
        found.add(key, "board_decides", *sentences.having(r"enligt principerna"))
    registered = sentences.having(r"förutsatt att delningen registreras")
    found.add("recalculation.demerger_once_registered", True, *registered)


def _people(text: Text, events: Sentences, found: Findings) -> None:
    by = r"(?:utför\w{0,2}|fastställ\w{1,2}|görs|göras) av "
    doing = events.having("omräkn", by, unless=UNLISTED)
    for who, words in (
        ("bank", rf"{by}(?:bolaget, eller,[^.]{{0,90}} )?banken"),
        ("board", rf"{by}(?:bolaget,? genom |bolagets )?styrelse"),
        ("company", rf"{by}bolaget\b"),
    ):
        if stating := doing.having(words):
            found.add("recalculation.recalculated_by", who, stating[0])
            break
    for sentence in events.having(UNLISTED):
        rule = Sentences([sentence, *text.following(sentence, 2)])
        if valuer := rule.having(r"oberoende (?:värder|expert)"):
            found.add("recalculation.unlisted_valuer", "independent", valuer[0])
        elif keeper := rule.having(r"värdet (?:av|på) teckningsoption[^.]{0,30}oförändrat", by):
            found.add(
                "recalculation.unlisted_valuer",
                "board" if keeper[0].has("styrelse") else "company",
                keeper[0],
            )
    consent = text.about("fair_adjustment").having(r"skriftlig\w* (?:samtycke|godkännande)")
    found.add("recalculation.adjustment_needs_written_consent", True, *consent)
    expert = text.terms.having(
        r"havare", r"rätt att begära[^.]{0,30}oberoende (?:fastställande|expert|prövning)"
    )
    found.add("recalculation.expert_review", True, *expert)


def _quota_value(text: Text, found: Findings) -> None:
    undertaking = text.terms.having(r"(?:förbinder|åtar) sig att inte", "kvotvärde")
    found.add("recalculation.quota_value_undertaking", True, *undertaking)
    making_up = text.terms.having(
        r"antal\w* aktier",
        r"\bökas\b|\bhöjas\b|räknas upp|kronor för kronor",
        r"ersätta|kompens",
        r"utebliv|kvotvärde|kronor för kronor",
        unless=r"ingen kompensation|inte (?:ökas|kompenseras)",
    )
    found.add("recalculation.compensate_below_quota_value", True, *making_up)
