"""Recalculation, cut-offs, procedures and notices, in clauses written for these tests."""

import pytest

from tests.warrants.readers.terms.reading import under, values

THEORETICAL = (
    "Teckningsrättens teoretiska värde är skillnaden mellan kurserna, fördelad på de gamla aktierna."
)
TRADED = "Teckningsrättens värde ska anses motsvara genomsnittet av dess betalkurser under teckningstiden."
BONUS, SPLIT, RIGHTS = (
    "A. Beslutar bolaget om fondemission räknas teckningskursen om.",
    "B. Vid uppdelning eller sammanläggning av aktier gäller punkt A på motsvarande sätt.",
    "C. Om bolaget genomför en företrädesemission av aktier räknas teckningskursen om.",
)


def recalculation(*paragraphs):
    return under("recalculation.", values(*paragraphs))


@pytest.mark.parametrize(
    ("clause", "expected"),
    [
        (
            "En omräknad teckningskurs rundas av till helt tiotal ören och antalet aktier till "
            "tre decimaler.",
            {"strike_step": "0.10", "ratio_step": "0.001"},
        ),
        (
            "Efter omräkning skall både teckningskursen och antalet aktier avrundas till två (2) decimaler.",
            {"strike_step": "0.01", "ratio_step": "0.01"},
        ),
        (
            "Vid omräkning av teckningskurs och antal aktier ska teckningskursen avrundas till en decimal.",
            {"strike_step": "0.10"},
        ),
        (
            "Vid omräkning avrundas antalet aktier nedåt till närmaste hundradel, och teckningskursen till "
            "närmaste hela öre, varvid 0,5 öre avrundas uppåt.",
            {
                "ratio_step": "0.01",
                "ratio_rounding": "down",
                "strike_step": "0.01",
                "strike_rounding": "half_up",
            },
        ),
        (
            "Omräknad teckningskurs avrundas till närmaste 50 öre. Är kursen i annan valuta avrundas den "
            "omräknade kursen till fyra decimaler.",
            {"strike_step": "0.50", "foreign_strike_step": "0.0001"},
        ),
        (
            "Omräknad teckningskurs och omräknat antal aktier avrundas till helt öre respektive "
            "fyra decimaler.",
            {"strike_step": "0.01", "ratio_step": "0.0001"},
        ),
        (
            "Vid omräkning ska teckningskursen avrundas till närmaste helt 10-tal öre (5 öre avrundas uppåt) "
            "och antalet aktier ska inte avrundas.",
            {"strike_step": "0.10", "strike_rounding": "half_up"},
        ),
        ("Efter omräkning avrundas teckningslikviden uppåt till hel krona.", {}),
        ("Omräknad teckningskurs avrundas enligt god sed.", {}),
    ],
)
def test_rounding(clause, expected):
    assert recalculation(clause) == expected


@pytest.mark.parametrize(
    ("clause", "thresholds"),
    [
        (
            "Lämnar bolaget kontant utdelning som under året överskrider femton (15) procent av aktiens "
            "genomsnittskurs sker omräkning. Den grundas på den del som överskrider 15 % av samma kurs.",
            ("15", "15"),
        ),
        (
            "Om årets utdelningar till aktieägarna är större än 4,5 % av genomsnittskursen sker "
            "omräkning, som "
            "baseras på den del av utdelningen som överstiger två (2) procent av kursen.",
            ("4.5", "2"),
        ),
        (
            "Vid utdelning som överstiger åtta procent av aktiens kurs sker omräkning för "
            "överskjutande belopp.",
            ("8", "8"),
        ),
        ("Beslutar stämman om vinstutdelning ska teckningskursen räknas om med hela beloppet.", ("0", "0")),
        ("Vid utdelning ska den del av den som överstiger 9 % av kursen föranleda omräkning.", ("9", "9")),
        ("Vid utdelning som överstiger 6 procent av aktiens kurs sker omräkning.", ("6", None)),
        ("Vid extraordinär utdelning till aktieägarna sker omräkning.", (None, None)),
        ("Vid utdelning på mer än 2 kronor per aktie sker omräkning.", (None, None)),
        ("Vid utdelning som överstiger 50 procent av årets vinst sker omräkning.", (None, None)),
        ("Vid kontant utdelning till aktieägarna sker ingen omräkning.", (None, None)),
        (
            "Vid utdelning till aktieägarna sker omräkning, så att teckningskursen minskas med beloppet.",
            (None, None),
        ),
        ("Nya aktier ger rätt till utdelning. Omräkning sker vid fondemission.", (None, None)),
    ],
)
def test_dividend_thresholds(clause, thresholds):
    found = recalculation(clause)
    assert (found.get("dividend_trigger_percent"), found.get("dividend_base_percent")) == thresholds


def test_a_threshold_among_the_definitions_is_not_read_as_none():
    found = recalculation(
        "”Gränsbeloppet” är fem procent av aktiens kurs.",
        "3 Kontant utdelning",
        "Utdelning över Gränsbeloppet leder till omräkning.",
    )
    assert "dividend_trigger_percent" not in found


def test_averaging_days_and_the_due_day():
    dividend = (
        "Vid kontant utdelning sker omräkning på snittet av tjugo (20) börsdagar från x-dagen. "
        "Den nya kursen fastställs senast tredje bankdagen efter perioden."
    )
    reduction = "Minskas aktiekapitalet med återbetalning mäts kursen under {} handelsdagar."
    found = recalculation(dividend, reduction.format(20))
    assert (found["trading_days"], found["due_bank_days"]) == (20, 3)
    assert "trading_days" not in recalculation(dividend, reduction.format(25))
    assert "trading_days" not in recalculation(reduction.format(999))


@pytest.mark.parametrize(
    ("clauses", "shares", "warrants"),
    [
        ([RIGHTS, THEORETICAL], "theoretical", None),
        ([RIGHTS, TRADED, f"Saknas handel gäller följande. {THEORETICAL}"], "traded", None),
        (
            [RIGHTS, THEORETICAL, "D. Vid emission av konvertibler sker omräkning.", TRADED],
            "theoretical",
            "traded",
        ),
        (
            [RIGHTS, THEORETICAL, "Vid nyemission av teckningsoptioner sker omräkning.", TRADED],
            "theoretical",
            "traded",
        ),
        ([RIGHTS], None, None),
    ],
)
def test_how_rights_are_valued(clauses, shares, warrants):
    found = recalculation(*clauses)
    assert (found.get("subscription_right"), found.get("warrant_right")) == (shares, warrants)


@pytest.mark.parametrize(
    "rule",
    [
        "Härvid bortses från aktier som ägs av bolaget.",
        "Bolagets innehav av egna aktier ska inte medräknas.",
        "Antalet aktier räknas exklusive egna aktier.",
        "Aktier som innehas av bolaget eller dess dotterbolag beaktas inte.",
    ],
)
def test_treasury_shares_belong_to_the_clause_that_names_them(rule):
    key = "exclude_treasury_shares"
    assert recalculation(BONUS, SPLIT, RIGHTS, rule)[key] == ["rights_issue"]
    assert recalculation(BONUS, rule, SPLIT, RIGHTS)[key] == ["bonus_issue", "split"]
    assert key not in recalculation(BONUS, SPLIT, RIGHTS, rule, "3 Övrigt", rule)


@pytest.mark.parametrize(
    ("clause", "key", "value"),
    [
        (
            "Betalning ska ske senast fem (5) bankdagar efter anmälan.",
            "exercise.payment_within",
            "5 bank days",
        ),
        ("Teckningslikviden ska betalas inom en vecka från anmälan.", "exercise.payment_within", "1 week"),
        ("Betalning ska ske samtidigt med anmälan.", "exercise.payment_within", None),
        (
            "Den som hindras av insiderinformation får teckna inom två veckor efter att hindret upphört.",
            "exercise.insider_extension",
            "2 weeks",
        ),
        (
            f"{BONUS} Teckning måste vara verkställd senast på tjugoförsta kalenderdagen före stämman.",
            "cut_offs.before_meeting",
            "21 days",
        ),
        (
            f"{RIGHTS} Teckning ska verkställas senast sju (7) dagar innan bolagsstämman.",
            "cut_offs.before_meeting",
            "7 days",
        ),
        (
            f"{BONUS} Teckning ska verkställas senast på femte vardagen före stämman.",
            "cut_offs.before_meeting",
            None,
        ),
        (
            f"{RIGHTS} Sista dag får infalla tidigast 14 dagar efter offentliggörandet.",
            "cut_offs.board_issue_from",
            "announcement",
        ),
        (
            "Överväger bolaget frivillig likvidation ska innehavarna underrättas minst sextio (60) "
            "kalenderdagar "
            "före stämman.",
            "liquidation.notice",
            "60 days",
        ),
        (
            "Om stämman ska godkänna en fusionsplan ska innehavarna informeras senast en månad innan dess.",
            "merger.notice",
            "1 month",
        ),
        (
            "3 Delning\n\nTeckning får ske i förtid, om den kan verkställas senast femtonde dagen "
            "före stämman.",
            "demerger.early_until",
            "15 days",
        ),
        (
            "3 Förenklad fusion\n\nBolaget sätter en slutdag som infaller inom 45 dagar från beskedet, och "
            "påminner senast två veckor före slutdagen.",
            "parent_merger.reminder",
            "2 weeks",
        ),
        ("3 Meddelanden\n\nMeddelanden sänds med e-post.", "notices.channels", ["email"]),
        (
            "Meddelanden till innehavarna sänds per post eller införs i en dagstidning.",
            "notices.channels",
            ["letter", "newspaper"],
        ),
        ("3 Meddelanden\n\nMeddelanden sänds med brev, och inte med e-post.", "notices.channels", ["letter"]),
        ("Bolaget får ändra villkoren om innehavarnas rätt inte försämras.", "holders.amendment", "no_loss"),
        (
            "Kan teckningskursen inte sänkas under kvotvärdet ska antalet aktier ökas för att "
            "kompensera detta.",
            "recalculation.compensate_below_quota_value",
            True,
        ),
        (
            "Vid utdelning på en onoterad aktie sker omräkning genom att teckningskursen sänks med beloppet.",
            "recalculation.unlisted_dividend",
            "subtract",
        ),
    ],
)
def test_one_rule(clause, key, value):
    assert values(clause).get(key) == value


@pytest.mark.parametrize(
    ("section", "first", "second", "cited"),
    [
        ("§ 11 Omräkning\n\n§ 12 Omräkning i övrigt", "A.", "B.", ("§ 12 A", "§ 12 B")),
        ("4 § Ändring\n\n5 § Omräkning", "(a)", "(b)", ("5 § (a)", "5 § (b)")),
        ("14. OMRÄKNING", "14.7", "14.2", ("14.7", "14.2")),
        ("6 Justering\n\n6.3 Händelser", "6.3.1.", "6.3.2.", ("6.3.1", "6.3.2")),
    ],
)
def test_clause_references_follow_the_numbering(section, first, second, cited):
    found = values(section, first + RIGHTS[2:], "1. Styrelsen anger en sista dag.", second + BONUS[2:])
    assert under("clauses.", found) == {"rights_issue": cited[0], "bonus_issue": cited[1]}
