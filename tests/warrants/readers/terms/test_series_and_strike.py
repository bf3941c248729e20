"""The same rules in many wordings. Every clause is written for these tests."""

import pytest

from tests.warrants.readers.terms.reading import under, values, values_of

AVERAGE = "Teckningskursen ska vara 80 procent av den volymvägda genomsnittskursen"
MAY = {"start": "2031-05-05", "end": "2031-05-19"}


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("VILLKOR FÖR TECKNINGSOPTIONER AV SERIE TO 12 I PROV AB", "TO 12"),
        ("Villkor för Prov AB:s (publ) teckningsoptioner 2030/2033:2", "2030/2033:2"),
        ("Bilaga 2 – Fullständiga villkor för teckningsoptioner TO7B", "TO7B"),
        (
            "Villkor för optionsrätter avseende nyteckning av aktier i Prov AB, org.nr 5599-0008, "
            "serie 2030/33",
            "2030/33",
        ),
        ("VILLKOR FÖR TECKNINGSOPTIONER\nSERIE 2030/2034\nPROV AB", "2030/2034"),
        ("Teckningsoptionsvillkor – teckningsoptioner av serie F", "F"),
        ("Prov AB (publ) – villkor för teckningsoptioner TO 5", "TO 5"),
        ("Villkor för teckningsoptioner i Prov AB", None),
        ("Villkor för teckningsoptioner TO 1 och TO 2", None),
    ],
)
def test_name(title, name):
    assert values_of(f"{title}\n\n1 Definitioner\n\nInnehavare äger en teckningsoption.").get("name") == name


@pytest.mark.parametrize(
    ("clause", "count"),
    [
        ("Antalet teckningsoptioner är högst 1 250 000 stycken.", 1_250_000),
        ("Bolaget ger ut sammanlagt högst 48.500 teckningsoptioner.", 48_500),
        ("Serien omfattar tolvtusenfemhundra (12 500) optionsrätter.", 12_500),
        ("Antalet teckningsoptioner av serie TO 4 uppgår till maximalt 2 miljoner.", 2_000_000),
        ("Antalet teckningsoptioner uppgår till högst 1,500,000.", 1_500_000),
        ("Antal teckningsoptioner:\t900 000", 900_000),
        ("Ingen deltagare får tilldelas mer än högst 5 000 teckningsoptioner.", None),
    ],
)
def test_number_of_warrants(clause, count):
    assert values(clause).get("max_warrants") == count


@pytest.mark.parametrize(
    ("clause", "ratio"),
    [
        ("Två (2) teckningsoptioner ger rätt att teckna en (1) ny aktie.", "0.5"),
        ("Innehavaren får för tre teckningsoptioner av serie TO 8 teckna två nya B-aktier.", "2/3"),
        ("Varje optionsrätt berättigar till nyteckning av tio (10) stamaktier.", "10"),
        ("Det krävs fyrtio (40) teckningsoptioner för att teckna en aktie.", "0.025"),
        ("För teckning av en (1) ny aktie fordras fyra (4) teckningsoptioner.", "0.25"),
        ("Innehavaren får teckna en halv aktie för varje teckningsoption.", "0.5"),
        ("En teckningsoption medför rätt att under tiden 1–15 mars 2031 teckna 1,25 aktier.", "1.25"),
        ("Innehavaren äger rätt att för varje femtal teckningsoptioner teckna en (1) ny aktie.", "0.2"),
        ("Innehavaren får för varje tre (3) teckningsoptioner teckna en (1) ny aktie.", "1/3"),
        ("Varje teckningsoption ger rätt att teckna en fjärdedels (1/4) aktie.", "0.25"),
        ("Varje teckningsoption ger innehavaren rätt till en (1) ny aktie.", "1"),
        ("Varje teckningsoption ger rätt att teckna en (2) nya aktier.", None),
    ],
)
def test_shares_per_warrant(clause, ratio):
    assert values(clause).get("shares_per_warrant") == ratio


@pytest.mark.parametrize(
    "clause",
    [
        "Teckning får ske fr.o.m. den 5 maj 2031 t.o.m. den 19 maj 2031.",
        "Teckningsoptionerna kan nyttjas 5–19 maj 2031.",
        "Anmälan om teckning görs mellan den 5 maj och den 19 maj 2031.",
        "Under tiden 2031-05-05 – 2031-05-19 får innehavaren teckna aktier.",
        "”Nyttjandeperioden”\tmåndagen den 5:e maj 2031 till måndagen den 19:e maj 2031;",
        "Teckning kan ske från den femte maj 2031 fram till och med den nittonde maj 2031.",
        "Teckning sker från 5 maj 2031, eller den tidigare dag som följer av § 7, till och med 19 maj 2031.",
        "Teckningsperioden inleds den 5 maj 2031 och avslutas den 19 maj 2031.",
        "Teckning kan ske tidigast den 5 maj 2031 och senast den 19 maj 2031.",
        "Teckning kan ske från och med den 5 maj 2031 kl. 09.00 till och med den 19 maj 2031 kl. 17.00.",
        "Teckning med stöd av teckningsoptionerna sker under perioden 5 maj 2031 – 19 maj 2031.",
        "Rätten att teckna gäller under följande period:\n\n5 maj – 19 maj 2031",
    ],
)
def test_exercise_period(clause):
    assert values(clause).get("exercise_periods") == [MAY]


@pytest.mark.parametrize(
    "clause",
    [
        "Teckning kan ske från registreringen hos Bolagsverket till och med den 19 maj 2031.",
        "Teckning kan ske 5–19 maj 2031 samt från rapportdagen till och med den 1 december 2031.",
        "Teckning kan ske från och med den 5 juni 2031 till och med den 31 juni 2031.",
        "Teckning kan ske från och med den 19 maj 2031 till och med den 5 maj 2031.",
        "Teckning kan ske 5–19 maj 2031.\n\n3 Anmälan\n\nTeckning kan ske 5–20 maj 2031.",
        "Teckning av teckningsoptionerna ska ske 5–19 maj 2031.",
        "Teckning kan ske 1–15 mars, 1–15 juni och 1–15 september 2031.",
        "Teckning kan ske i två veckor efter varje kvartalsrapport under tiden 1 maj 2031 – 1 maj 2033.",
        "Teckning får inte ske under perioden 5–19 maj 2031.",
    ],
)
def test_no_exercise_period_is_guessed(clause):
    assert "exercise_periods" not in values(clause)


def test_a_whole_month():
    assert values("Teckning sker under februari 2032.")["exercise_periods"] == [
        {"start": "2032-02-01", "end": "2032-02-29"}
    ]


def test_several_periods_in_a_table_have_their_own_strikes():
    found = values(
        "Teckning sker under dessa perioder och till dessa kurser:",
        "Period 1\t5–19 maj 2031\t4 kr\nPeriod 2\t15 december – 15 januari 2032\t5,50 kr",
    )
    assert found["exercise_periods"] == [
        MAY | {"strike": "4"},
        {"start": "2031-12-15", "end": "2032-01-15", "strike": "5.50"},
    ]
    assert found["strike.price"] == "4"


def test_a_report_may_open_the_period():
    found = values(
        "Teckning får ske under tre veckor från dagen efter att bolaget lämnat sin delårsrapport för "
        "perioden 1 januari – 31 mars 2031, dock tidigast den 5 maj 2031 och senast den 19 maj 2031."
    )
    assert (found["exercise_periods"], found["exercise_periods.after_report"]) == ([MAY], "3 weeks")


@pytest.mark.parametrize(
    ("clause", "price"),
    [
        ("Teckningskursen är 14,75 kr per aktie.", "14.75"),
        ("Lösenpriset skall vara SEK 1 250 per aktie.", "1250"),
        ("Teckningskursen uppgår till åttiofem (85) öre.", "0.85"),
        ("Teckningskursen har bestämts till tolv kronor och femtio öre (12,50 kr).", "12.50"),
        ("Teckningskurs:\t7:50 kr", "7.50"),
        ("Innehavaren får teckna en aktie till en kurs om 0,035 SEK.", "0.035"),
        ("Innehavaren får teckna en ny aktie för 32 kronor.", "32"),
        ("Teckningskursen är 3.20 SEK och får inte understiga kvotvärdet 0,05 SEK.", "3.20"),
        ("Teckningskursen är 26 kronor, vilket motsvarar 130 % av aktiens genomsnittskurs i maj.", "26"),
        ("Teckningskursen är 1.200 kronor.", None),
        ("Teckningskursen är 4 euro.", None),
        ("Teckningskursen är tjugo (25) kronor.", None),
        ("Teckningskursen är 4 kronor det första året och 5 kronor därefter.", None),
        ("Teckningskursen är 40 kronor, uppräknat med 8 procent om året.", None),
        ("Teckningskursen är 0,90 kronor per teckningsoption.", None),
        ("Teckningskursen får inte vara lägre än 0,50 kronor.", None),
    ],
)
def test_fixed_strike(clause, price):
    assert under("strike.", values(clause)) == ({"price": price} if price else {})


@pytest.mark.parametrize(
    ("clause", "expected"),
    [
        (
            "Teckningskursen skall motsvara etthundratrettiofem (135) procent av aktiens volymviktade "
            "genomsnittliga betalkurs under tiden 5–19 maj 2031.",
            {"percent": "135", "method": "vwap", "period": MAY},
        ),
        (
            "Lösenkursen är 62,5 % av VWAP under de femton (15) börsdagar som avslutas tre bankdagar före "
            "teckningsperiodens början, dock lägst 40 öre och högst 3 kr.",
            {"percent": "62.5", "method": "vwap", "floor": "0.40", "cap": "3.00"}
            | {"period": {"trading_days": 15, "bank_days_before_exercise": 3}},
        ),
        (
            "Teckningskursen är 110 procent av genomsnittet av den för varje handelsdag noterade volymvägda "
            "kursen under de tio handelsdagar som närmast föregår nyttjandeperioden.",
            {"percent": "110", "method": "daily_vwap"}
            | {"period": {"trading_days": 10, "bank_days_before_exercise": 0}},
        ),
        (
            "Teckningskursen är 140 procent av aktiens genomsnittskurs under Mätperioden. "
            "Genomsnittskursen är "
            "medeltalet av varje dags högsta och lägsta betalkurs. Mätperioden är 5–19 maj 2031.",
            {"percent": "140", "method": "high_low", "period": MAY},
        ),
        (
            "Teckningskursen är den volymvägda genomsnittskursen 5–19 maj 2031 med en rabatt om 30 procent.",
            {"percent": "70", "method": "vwap", "period": MAY},
        ),
        (
            "Teckningskursen är 125 procent av aktiens genomsnittliga slutkurs under tio handelsdagar "
            "efter stämman.",
            {"percent": "125"},
        ),
        (
            "Teckningskursen bestäms så här:\n\n90 procent av den volymvägda kursen under 15 "
            "handelsdagar som "
            "börjar 20 handelsdagar före nyttjandeperioden.",
            {"percent": "90", "method": "vwap"},
        ),
        (
            "Teckningskursen är det högsta av 12 kronor och 80 procent av den volymvägda genomsnittskursen.",
            {"percent": "80", "method": "vwap", "floor": "12.00"},
        ),
        (
            "Teckningskursen är det lägre av (i) 80 procent av den volymvägda kursen och (ii) 12 kronor.",
            {"percent": "80", "method": "vwap", "cap": "12.00"},
        ),
    ],
)
def test_strike_from_an_average(clause, expected):
    assert under("strike.", values(clause)) == expected


def test_the_two_periods_of_one_sentence_are_told_apart():
    found = values(
        "Varje teckningsoption ger rätt att under tiden 2–16 juni 2031 teckna en aktie till en teckningskurs "
        "om 75 procent av den volymvägda kursen under tiden 5–19 maj 2031."
    )
    assert found["strike.period"] == MAY
    assert found["exercise_periods"] == [{"start": "2031-06-02", "end": "2031-06-16"}]


@pytest.mark.parametrize(
    ("words", "bounds"),
    [
        (
            ". Teckningskursen kan dock inte understiga 6,50 SEK eller överstiga 11 SEK.",
            {"floor": "6.50", "cap": "11.00"},
        ),
        (", inom intervallet 0,25–1,75 kronor.", {"floor": "0.25", "cap": "1.75"}),
        (". Kursen ska ligga mellan två och fem kronor.", {"floor": "2.00", "cap": "5.00"}),
        (
            ", dock lägst kvotvärdet (0,02 kr) och maximalt 90 öre.",
            {"floor_is_quota_value": True, "cap": "0.90"},
        ),
        (". Den högsta teckningskursen är 8 kr.", {"cap": "8.00"}),
        (", dock inte mindre än 1 krona och inte mer än 4 kronor.", {"floor": "1.00", "cap": "4.00"}),
        (". Teckningskursen får inte understiga kvotvärdet, som är 0,10 kr.", {}),
        (". Aktiekapitalet kan till denna kurs öka med högst 50 000 kronor.", {}),
    ],
)
def test_floor_and_cap(words, bounds):
    assert under("strike.", values(AVERAGE + words)) == {"percent": "80", "method": "vwap"} | bounds


@pytest.mark.parametrize(
    ("words", "rounding"),
    [
        ("Kursen avrundas till närmaste hela öre.", {"step": "0.01"}),
        (
            "Beloppet rundas av till helt tiotal öre, varvid 5 öre avrundas nedåt.",
            {"step": "0.10", "rounding": "half_down"},
        ),
        ("Teckningskursen ska avrundas uppåt till närmaste hel krona.", {"step": "1.00", "rounding": "up"}),
        ("Teckningskursen avrundas till närmast lägre 0,05 kr.", {"step": "0.05", "rounding": "down"}),
        ("Teckningskursen avrundas till tiondels öre.", {"step": "0.001"}),
        ("Teckningskursen avrundas till tre decimaler.", {"step": "0.001"}),
        ("Avrundning sker till två (2) decimaler.", {"step": "0.01"}),
        ("Teckningskursen avrundas till närmaste tio (10) öre.", {"step": "0.10"}),
        ("Teckningskursen avrundas till helt öre, varvid fem öre avrundas uppåt.", {"rounding": "half_up"}),
    ],
)
def test_rounding_of_the_fixed_strike(words, rounding):
    found = values(f"{AVERAGE}. {words}")
    assert under("strike.", found) == {"percent": "80", "method": "vwap"} | rounding
    assert not under("recalculation.", found)


def test_net_strike_does_not_disturb_the_strike():
    found = values(
        "Teckningskursen är 54 kronor.",
        "3 Nettolösen",
        "Innehavaren kan välja att få färre aktier till en teckningskurs om 0,20 kronor. Aktiens värde är då "
        "den volymvägda kursen under teckningsperiodens första sju (7) handelsdagar.",
    )
    assert found["strike.price"] == "54"
    assert under("net_strike.", found) == {"trading_days": 7, "method": "vwap"}


def test_a_resolution_before_the_terms_lends_only_its_number_of_warrants():
    found = values_of(
        "Styrelsens förslag till beslut om emission av units\n\n"
        "1. Bolaget ger ut högst 7 000 teckningsoptioner. Teckningskursen är 30 kronor per unit.\n\n"
        "2. Teckning ska ske 3–7 mars 2031.\n\n"
        "Villkor för teckningsoptioner TO 9\n\n§ 1 Teckning\n\n"
        "Teckning sker 5–19 maj 2031 till teckningskursen 6 kronor.\n\n§ 2 Tvist"
    )
    assert (found["max_warrants"], found["strike.price"], found["exercise_periods"]) == (7000, "6", [MAY])


def test_a_resolution_that_contradicts_the_terms_leaves_the_value_blank():
    found = values_of(
        "Förslag till beslut\n\nVarje teckningsoption ger rätt att teckna en aktie till en teckningskurs "
        f"om 70 procent av den volymvägda kursen.\n\nVillkor för teckningsoptioner\n\n1 Kurs\n\n{AVERAGE}."
    )
    assert "strike.percent" not in found
