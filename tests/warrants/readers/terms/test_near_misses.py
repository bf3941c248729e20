"""Clauses that resemble a rule without being it, and rarer ways to state one. None is a blank."""

import pytest

from tests.warrants.readers.terms.reading import values, values_of

AVERAGE = "den volymvägda genomsnittskursen"
RULE = f"Teckningskursen ska motsvara 75 procent av {AVERAGE} under tiden 2-13 augusti 2027."
JUNE = {"start": "2028-06-01", "end": "2028-06-30"}
DECEMBER = {"start": "2028-12-01", "end": "2028-12-31"}
DIVIDEND = "Beslutas om kontant utdelning"
RECALCULATED = "tillämpas en omräknad teckningskurs."
RIGHTS = f"Vid nyemission med företrädesrätt {RECALCULATED}"


def read(clause, *keys, section=""):
    found = values(clause)
    return tuple(found.get(section + key) for key in keys)


@pytest.mark.parametrize(
    ("clause", "price"),
    [
        ("Teckningskursen är 2.400,50 kronor.", "2400.50"),
        ("Teckningskursen är noll komma noll åtta kronor.", "0.08"),
        ("Teckningskursen är fyrtio öre (0,40 kronor).", "0.40"),
        ("Teckningskursen är fyrtio öre (0,70 kronor).", None),
        ("Teckningskursen är 8 kronor, varav 1 krona är aktiekapital och 7 kronor överkurs.", "8"),
        ("Teckningskursen är 8 kronor. Teckningskursen i nyemissionen var 6 kronor.", "8"),
        ("Innehavaren får teckna en aktie mot en kontant likvid om 8 kronor.", "8"),
        ("Teckningskursen är inte 8 kronor.", None),
        ("Teckningskursen väntas bli cirka 8 kronor.", None),
        ("Utöver teckningskursen utgår en avgift om 300 kronor.", None),
        ("Teckningskursen är 8 kronor. Efter ett år höjs den till 9 kronor.", None),
        ("Teckningskursen är 8 kronor ökad med ränta.", None),
    ],
)
def test_an_amount_is_the_strike_only_if_it_is_stated_as_such_and_stays(clause, price):
    assert read(clause, "strike.price") == (price,)


@pytest.mark.parametrize(
    ("rule", "percent"),
    [
        ("135 procent av den under tiden 2-13 augusti 2027 noterade volymvägda betalkursen", "135"),
        (f"{AVERAGE} minskad med 20 procent", "80"),
        (f"{AVERAGE} med avdrag för 20 procent av genomsnittskursen", "80"),
        (f"en kurs 20 procent över {AVERAGE}", "120"),
        (f"{AVERAGE} multiplicerad med 1,45", "145"),
        (AVERAGE, "100"),
        (f"{AVERAGE} plus 2 kronor", None),
        (f"70 procent av {AVERAGE} det första året och 80 procent det andra", None),
        (f"70 respektive 80 procent av {AVERAGE}", None),
        (f"lägst 110 procent av {AVERAGE}", None),
    ],
)
def test_the_percentage_of_the_average(rule, percent):
    assert read(f"Teckningskursen ska motsvara {rule}.", "strike.percent") == (percent,)


@pytest.mark.parametrize(
    ("clause", "bounds"),
    [
        ("Kursen blir dock aldrig under 1 krona och aldrig över 4 kronor.", ("1.00", "4.00")),
        ("Kursen är högst 150 procent av priset i emissionen, motsvarande 3 kronor.", (None, "3.00")),
        ("Teckningskursen ska vara lägre än 4 kronor.", (None, None)),
        ("Dagar då aktien omsatts för mindre än 5 000 kronor påverkar inte kursen.", (None, None)),
        ("Till högsta teckningskurs tillförs bolaget högst 9 000 000 kronor.", (None, None)),
    ],
)
def test_floor_and_cap(clause, bounds):
    assert read(f"{RULE} {clause}", "floor", "cap", section="strike.") == bounds


@pytest.mark.parametrize(
    ("words", "gap"),
    [
        (" som slutar på tredje bankdagen före teckningsperioden.", 3),
        (". Mätperioden slutar fyra bankdagar före teckningsperioden.", 4),
        (" före teckningsperiodens sista dag.", None),
        (" som slutar två bankdagar innan teckningsperioden avslutas.", None),
    ],
)
def test_a_counted_period_is_counted_from_the_opening_of_exercise(words, gap):
    clause = f"Teckningskursen är 75 procent av {AVERAGE} under tolv handelsdagar{words}"
    assert read(clause, "strike.period") == (gap and {"trading_days": 12, "bank_days_before_exercise": gap},)


@pytest.mark.parametrize(
    ("clause", "periods"),
    [
        ("Innehavaren får 1-30 juni 2028 samt 1-31 december 2028 teckna aktier.", [JUNE, DECEMBER]),
        ("Teckning kan ske under juni och december 2028.", [JUNE, DECEMBER]),
        ("Teckning kan ske under juni 2028 samt december 2028.", [JUNE, DECEMBER]),
        ("Teckning kan ske under maj och juni 2028.", [JUNE | {"start": "2028-05-01"}]),
        ("Teckning kan ske från 01.06.2028 till 30.06.2028.", [JUNE]),
        ("Optionerna tjänas in 1 maj 2025 - 31 maj 2028 och kan utnyttjas 1-30 juni 2028.", [JUNE]),
        ("Teckning kan ske 1-30 juni 2028 för den som varit anställd 1 maj 2025 - 31 maj 2028.", [JUNE]),
        ("Under 1-31 maj 2028 får teckning inte ske. Under 1-30 juni 2028 får teckning ske.", [JUNE]),
        ("Teckning kan inte påkallas 1-31 maj 2028. Teckning kan ske 1-30 juni 2028.", [JUNE]),
        ("Teckning kan ske 1-30 juni 2028, med undantag för 10-15 juni 2028.", None),
        ("Teckning kan ske 1-30 juni 2028 och bolaget håller stängt 1-31 juli 2028.", None),
        ("Teckning kan ske efter rapporten avseende perioden 1 januari - 31 mars 2028.", None),
    ],
)
def test_only_ranges_for_subscribing_are_exercise_periods(clause, periods):
    assert read(clause, "exercise_periods") == (periods,)


def test_a_word_that_ends_in_den_survives_before_a_date():
    clause = "Mätperioden 1-30 juni 2028 gäller. Teckningskursen är 75 procent av genomsnittskursen."
    assert read(clause, "strike.period", "exercise_periods") == (JUNE, None)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (
            "teckningskursen, men inte antalet aktier, avrundas till tre decimaler",
            ("0.001", None, None, None),
        ),
        (
            "teckningskursen och antalet aktier avrundas till en respektive tre decimaler",
            ("0.10", None, "0.001", None),
        ),
        (
            "det antal aktier som kan tecknas till den nya kursen avrundas till två decimaler",
            (None, None, "0.01", None),
        ),
        (
            "kursen avrundas till helt öre uppåt och antalet aktier till närmast lägre heltal",
            ("0.01", "up", "1", "down"),
        ),
        (
            "kursen avrundas till helt femtiotal öre och antalet aktier till 0,001, i båda fallen nedåt",
            ("0.50", "down", "0.001", "down"),
        ),
        (
            "kursen avrundas till tiotal öre, varvid fem öre avrundas till närmast högre tiotal öre",
            ("0.10", "half_up", None, None),
        ),
        ("kursen avrundas till tiotal öre. Fem öre avrundas därvid nedåt", ("0.10", "half_down", None, None)),
        ("varken kursen eller antalet aktier avrundas till två decimaler", (None, None, None, None)),
        ("det antal aktier som innehavaren tecknar avrundas nedåt till heltal", (None, None, None, None)),
    ],
)
def test_a_rounding_belongs_to_what_is_rounded(words, expected):
    keys = "strike_step", "strike_rounding", "ratio_step", "ratio_rounding"
    assert read(f"Vid omräkning ska {words}.", *keys, section="recalculation.") == expected


@pytest.mark.parametrize(
    ("clause", "expected"),
    [
        (
            f"{DIVIDEND} över sex och en halv (6,5) procent av Aktiens genomsnittskurs ska omräkning ske. "
            "Omräkningen baseras på den del som överstiger nämnda 6,5 procent.",
            ("6.5", "6.5"),
        ),
        (
            f"{DIVIDEND} {RECALCULATED} Den baseras på den del som överstiger 4 procent av börskursen.",
            ("4", "4"),
        ),
        (
            f"{DIVIDEND} över 9 procent av börskursen {RECALCULATED} Den ska inte baseras på hela "
            "utdelningen utan på den del som överstiger 4 procent av börskursen.",
            ("9", "4"),
        ),
        (f"{DIVIDEND} som överstiger 9 procent av eget kapital {RECALCULATED}", (None, None)),
        (f"{DIVIDEND} som överstiger 9 procent av teckningskursen {RECALCULATED}", (None, None)),
        (
            f"{DIVIDEND} till aktieägarna gäller detta. "
            f"Överstiger utdelningen 7 procent av börskursen {RECALCULATED}",
            ("7", None),
        ),
        (f"{DIVIDEND} som är högre än bolagets policy {RECALCULATED}", (None, None)),
        (f"{DIVIDEND} ska teckningskursen inte omräknas.", (None, None)),
    ],
)
def test_dividend_limits_are_of_the_share_price(clause, expected):
    assert read(clause, "trigger_percent", "base_percent", section="recalculation.dividend_") == expected


@pytest.mark.parametrize(
    ("clause", "key", "expected"),
    [
        ("Antalet teckningsoptioner är högst 600 tusen.", "max_warrants", 600_000),
        ("Antalet teckningsoptioner är högst 2,5 miljoner.", "max_warrants", 2_500_000),
        ("Varje teckningsoption ger rätt att teckna en femtedels aktie.", "shares_per_warrant", "0.2"),
        ("Med stöd av två teckningsoptioner får man teckna en aktie.", "shares_per_warrant", "0.5"),
        ("Efter omräkning anges teckningskursen med en decimal.", "recalculation.strike_step", "0.10"),
        ("Varje option ger rätt att teckna en aktie och en preferensaktie.", "shares_per_warrant", None),
        (f"{RULE} Mätperioden får inte senareläggas.", "strike.may_be_postponed", None),
        (
            f"{RULE} Vid split ska högsta teckningskurs omräknas.",
            "strike.earlier_events",
            "recalculate_bounds",
        ),
        (f"{RIGHTS} Bolagets egna aktier ska inte undantas.", "recalculation.exclude_treasury_shares", None),
        (
            f"Vid fondemission eller uppdelning {RECALCULATED} Bolagets egna aktier ska inte tas med.",
            "recalculation.exclude_treasury_shares",
            ["bonus_issue", "split"],
        ),
        (
            f"{RIGHTS} Den fastställs sex bankdagar efter teckningstiden. Innehavarna underrättas "
            "två bankdagar efter det att den fastställts.",
            "recalculation.due_bank_days",
            6,
        ),
        (f"{DIVIDEND} {RECALCULATED} Sakutdelning omfattas inte.", "recalculation.dividends_in_kind", None),
        ("Vid återköp av egna aktier ska omräkning inte ske.", "recalculation.buy_back", "never"),
        ("Aktierna ska betalas inom fyra dagar från anmälan.", "exercise.payment_within", "4 days"),
        ("Betalning ska ske inom fyra dagar från periodens utgång.", "exercise.payment_within", None),
        ("Anmälan om teckning är inte bindande.", "exercise.binding", False),
        ("Meddelanden till innehavarna sänds med elektronisk post.", "notices.channels", ["email"]),
    ],
)
def test_other_rules(clause, key, expected):
    assert read(clause, key) == (expected,)


def test_net_strike_days_counted_from_the_notice_are_not_taken():
    clause = "Kursen mäts under de fyra första handelsdagarna {}."
    for start, days in (("i teckningsperioden", 4), ("efter anmälan", None)):
        assert values("3 Nettostrike", clause.format(start)).get("net_strike.trading_days") == days


@pytest.mark.parametrize("name", ["2026/2029 serie II", "2026/2029B", "TO 2026:1", "TO 4 C"])
def test_a_name_keeps_its_suffix(name):
    for title in (f"Villkor för teckningsoptioner {name} i Prov AB", f"Teckningsoptioner {name} – villkor"):
        assert values_of(f"{title}\n\n1 Allmänt\n\nVarje teckningsoption är fri.")["name"] == name
