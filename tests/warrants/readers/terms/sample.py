"""One whole document, written for these tests, with a resolution before it and three faults in it."""

TEXT = """\
Styrelsens förslag till beslut om emission av units

1. Teckning av units sker 3–7 mars 2025 till en teckningskurs om 44 kronor per unit.

2. För teckningsoptionerna gäller bilagda villkor.

Villkor för teckningsoptioner av serie TO 6 i Prov AB

§ 1 Ord och uttryck

”bankdag”\ten dag då bankerna i Sverige håller öppet för allmänheten;

”innehavare”\tden som äger en eller flera teckningsoptioner enligt dessa villkor.

§ 2 Antal och teckningskurs

Serien omfattar högst 1 200 000 teckningsoptioner. Innehavaren får för fyra (4) teckningsoptioner teckna \
tre (3) nya aktier under tiden från och med den 7 september 2026 till och med den 21 september 2026.

Teckningskursen skall motsvara sjuttiofem (75) procent av aktiens volymviktade genomsnittskurs under de \
femton (15) börsdagar som slutar tre bankdagar före nyttjandeperioden, dock lägst 60 öre och högst 9 kronor. \
Kursen avrundas till helt öre, varvid ett halvt öre avrundas uppåt.

Betalning skall erläggas inom fyra (4) bankdagar från anmälan. De nya aktierna ger rätt till utdelning \
efter det att teckningen verkställts.

§ 3 Omräkning

A. Genomför bolaget en fondemission får bara den delta vars teckning kan verkställas senast på sjuttonde \
kalenderdagen före bolagsstämman. Omräkningen utförs av styrelsen, som därvid bortser från aktier som \
innehas av bolaget.

B. Vid sammanläggning eller uppdelning av aktierna gäller punkt A på motsvarande sätt.

C. Genomför bolaget en nyemission med företräde för aktieägarna sker omräkning med ledning av \
teckningsrättens teoretiska värde. Aktiens genomsnittskurs ska anses motsvara medeltalet av varje \
handelsdags högsta och lägsta betalkurs under teckningstiden.

D. Lämnar bolaget kontant utdelning som under räkenskapsåret överskrider tolv (12) procent av aktiens \
genomsnittskurs sker omräkning. Den grundas på den del som överskrider sex (6) procent av samma kurs. \
Genomsnittskursen mäts under tjugo (20) börsdagar, och de omräknade talen fastställs tre bankdagar \
efter den sista.

omräknat antal aktier = föregående antal aktier × (genomsnittskursen + utdelningen) / föregående teckningskurs

E. Vid omräkning skall teckningskursen avrundas till helt tiotal öre, varvid fem öre avrundas nedåt, och \
antalet aktier avrundas nedåt till tre decimaler.

F. Överväger bolaget likvidation skall innehavarna underrättas genom meddelande enligt § 5 senast sex veckor \
före stämman. De får då teckna i förtid, om teckningen kan verkställas senast åtta dagar före stämman.

§ 4 Meddelanden

Meddelanden sänds med brev eller e-post till den adress som innehavaren senast har uppgett för bolaget.

§ 5 Ändringar

Bolaget får ändra villkoren, men bara om innehavarnas rättigheter därigenom inte väsentligt försämras.
"""

TERMS = {
    "name": "TO 6",
    "shares_per_warrant": "0.75",
    "exercise_periods": [{"start": "2026-09-07", "end": "2026-09-21"}],
    "strike": {
        "percent": "75",
        "method": "vwap",
        "period": {"trading_days": 15, "bank_days_before_exercise": 3},
        "floor": "0.60",
        "cap": "9.00",
        "step": "0.01",
        "rounding": "half_up",
    },
    "recalculation": {
        "trading_days": 20,
        "method": "high_low",
        "strike_step": "0.10",
        "strike_rounding": "half_down",
        "ratio_step": "0.001",
        "ratio_rounding": "down",
        "due_bank_days": 3,
        "exclude_treasury_shares": ["bonus_issue", "split"],
        "subscription_right": "theoretical",
        "dividend_trigger_percent": "12",
        "dividend_base_percent": "6",
        "recalculated_by": "board",
    },
    "exercise": {"payment_within": "4 bank days", "dividends_from": "execution"},
    "cut_offs": {"before_meeting": "17 days"},
    "liquidation": {"notice": "6 weeks", "notice_time": "before_meeting", "early_until": "8 days"},
    "notices": {"channels": ["letter", "email"], "channels_with_euroclear": ["letter", "email"]},
    "holders": {"amendment": "no_material_loss"},
    "readings": ["dividend_divisor"],
    "clauses": dict.fromkeys(
        ["strike_fixing", "exercise", "exercise_period", "payment", "dividend_right"], "§ 2"
    )
    | {"bonus_issue": "§ 3 A", "split": "§ 3 B", "rights_issue": "§ 3 C", "dividend": "§ 3 D"}
    | {"rounding": "§ 3 E", "liquidation": "§ 3 F", "notices": "§ 4", "amendment": "§ 5"},
}

LEASE = """\
Hyresavtal för lokal

1 Hyrestid

Avtalet gäller från och med den 1 april 2026 till och med den 31 mars 2029.

2 Hyra

Hyran är 14 500 kronor i månaden och avrundas till hel krona. Betalning ska ske inom tio dagar från fakturan.

3 Meddelanden

Meddelanden sänds med brev.
"""
