from datetime import date
from fractions import Fraction

import pytest

from issuers.base.errors import Refusal
from issuers.base.tables import Question
from warrants.readers.subscriptions import read_subscriptions


def read(*lines, encoding="utf-8", **answers):
    return read_subscriptions("\r\n".join(lines).encode(encoding), answers).rows


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_list_as_an_agent_sends_it(encoding):
    first, second = read(
        "Teckningslista TO 1",
        "Anmälningsnr;Tecknare;Antal optioner;Utnyttjade optioner;Antal aktier;Likvid;Inkom;VP-konto",
        "A1;Åsa Öberg;5 000;1 234;1 332;233 326,44;2025-06-02;000123456789",
        "A2;Prov AB;10;10;10;1 751,70;2025-06-03;",
        ";Summa;;1 244;1 342;235 078,14;;",
        encoding=encoding,
    )
    assert (first.name, first.warrants, first.shares, first.amount) == (
        "Åsa Öberg",
        1234,
        1332,
        Fraction("233326.44"),
    )
    assert (first.received_on, first.account, second.reference) == (date(2025, 6, 2), "000123456789", "A2")


def test_every_faulty_row_is_named():
    with pytest.raises(Refusal) as refusal:
        read(
            "Name,Warrants,Received,Net strike,Ref",
            "Alva,1.5,2025-06-02,,1",
            "Bo,5,soon,,2",
            "Cia,5,,maybe,3",
            "Dan,5,,,3",
        )
    assert [problem[:5] for problem in refusal.value.problems] == ["Row 2", "Row 3", "Row 4", "Row 5"]


def test_a_day_that_can_be_read_two_ways_is_asked():
    lines = ("Name;Shares;Date", "Alva;5;01/06/2025")
    with pytest.raises(Question):
        read(*lines)
    assert read(*lines, date_order="dmy")[0].received_on == date(2025, 6, 1)
