"""Invented holders for the demo's series: two by holder list, and three kept by the company itself."""

import random
from fractions import Fraction
from itertools import product

from django.core.files.base import ContentFile
from stdnum import luhn

from config.demo.cast import Cast, day
from issuers.models.base import page_url
from issuers.services.documents import begin_import
from warrants.models import Holder, Series
from warrants.models.ledger import Kind
from warrants.services import certificates, holder_lists, ledger
from warrants.services.holders import create_holder, create_holders
from warrants.services.pledges import record_pledge
from warrants.services.posting import Entry

FIRST_NAMES = ("Alva", "Bo", "Cecilia", "David", "Elsa", "Folke", "Greta", "Håkan", "Ingrid", "Åke")
LAST_NAMES = ("Exempelsson", "Provgren", "Testlund", "Påhittström", "Låtsasberg", "Fiktivén")
COLUMNS = {
    "name": "Namn",
    "identity_number": "Personnummer/orgnr",
    "address": "Adress",
    "postcode": "Postnummer",
    "city": "Ort",
    "email": "E-post",
}


def load(cast: Cast) -> None:
    series = {one.name: one for one in Series.objects.all()}
    from_euroclear(cast, series["TO 3"], people(60), nominee=420_000)
    from_euroclear(cast, series["TO 1"], people(12), nominee=5_200_000)
    with_certificates(cast, series["TO A"])
    staff_programme(cast, series["Personalprogram"])
    allot(cast, series["Ledningsprogram"], [200_000, 120_000, 80_000, 50_000], -290, Fraction("1.42"))


def people(count: int) -> list[dict[str, str]]:
    """They were born in the 1890s, so no living person has any of their numbers."""
    names = list(product(FIRST_NAMES, LAST_NAMES))
    random.Random(count).shuffle(names)
    rows = []
    for index, (first, last) in enumerate(names[:count]):
        digits = f"9{index % 10}{index % 12 + 1:02}{index % 28 + 1:02}98{index % 10}"
        rows.append(
            {
                "name": f"{first} {last}",
                "identity_number": f"18{digits}{luhn.calc_check_digit(digits)}",
                "address": f"Exempelvägen {index + 1}",
                "postcode": "999 99",
                "city": "Provköping",
                "email": f"innehavare{index + 1}@demo.example" if index % 3 else "",
            }
        )
    return rows


def from_euroclear(cast: Cast, series: Series, holders: list[dict[str, str]], nominee: int) -> None:
    chance = random.Random(series.name)
    lines = [
        ";".join([*COLUMNS.values(), "Förvaltare", "Antal"]),
        f"Påhittade Banken AB;559999-0917;Box 1;999 99;Provköping;;Ja;{nominee}",
        *(
            ";".join([*(row[name] for name in COLUMNS), "", str(100 * chance.randint(2, 120))])
            for row in holders
        ),
    ]
    file = ContentFile("\n".join(lines).encode(), name="påhittad-förteckning.csv")
    target = page_url(series, "import_holders")
    upload = begin_import(user=cast.secretary, company=series.company, target=target, file=file)
    record = holder_lists.begin(user=cast.secretary, series=series, upload=upload, day=day(-100))
    holder_lists.confirm(user=cast.secretary, record=record)


def allot(
    cast: Cast, series: Series, counts: list[int], offset: int, price: Fraction | None = None
) -> list[Holder]:
    holders = create_holders(user=cast.secretary, company=series.company, rows=people(len(counts)))
    entries = [
        Entry(Kind.ISSUE, day(offset), count, target=holder, price=price)
        for holder, count in zip(holders, counts, strict=True)
    ]
    ledger.post(user=cast.secretary, series=series, entries=entries)
    return holders


def with_certificates(cast: Cast, series: Series) -> None:
    user = cast.secretary
    first, second, *_rest = allot(cast, series, [120_000, 80_000, 45_000, 25_000, 10_000], -170)
    certificates.certify_all(user=user, series=series)
    abroad = create_holder(
        user=user, company=series.company, name="Imaginary Capital Ltd", foreign_id="EXAMPLE-0001",
        address="1 Example Street", city="Nowhere", country="United Kingdom", email="capital@demo.example",
        language="en",
    )  # fmt: skip
    ledger.transfer(
        user=user,
        series=series,
        source=first,
        target=abroad,
        warrants=20_000,
        day=day(-60),
        price=Fraction("3.10"),
    )
    record_pledge(
        user=user, series=series, holder=second, warrants=30_000, pledged_on=day(-45),
        pledgee="Påhittade Banken AB", address="Box 1\n999 99 Provköping",
    )  # fmt: skip


def staff_programme(cast: Cast, series: Series) -> None:
    user, price = cast.secretary, Fraction("4.80")
    first, second, *_rest, leaver = allot(
        cast, series, [60_000, 40_000, 25_000, 20_000, 15_000, 10_000], -380, price
    )
    bought = ledger.buy_back(
        user=user, series=series, source=leaver, warrants=10_000, day=day(-200), price=price,
        note="Anställningen upphörde.",
    )  # fmt: skip
    assert bought.target
    mistake = ledger.transfer(
        user=user, series=series, source=bought.target, target=first, warrants=4000, day=day(-150)
    )
    ledger.reverse_movement(user=user, movement=mistake, reason="Fel mottagare.")
    ledger.transfer(
        user=user, series=series, source=bought.target, target=second, warrants=4000, day=day(-150)
    )
    ledger.cancel(
        user=user, series=series, source=bought.target, warrants=6000, day=day(-140), note="Styrelsebeslut."
    )
    create_holder(user=user, company=series.company, name=", ".join(reversed(first.name.split())))
