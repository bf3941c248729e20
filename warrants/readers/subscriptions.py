"""An issuing agent's list of subscription notices."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from issuers.base.identity import Identity
from issuers.base.tables import NO_ANSWERS, Answers
from issuers.base.tables.dates import find_date_order, is_date, read_date
from issuers.base.tables.figures import read_amount, read_count
from issuers.base.tables.grid import Row
from issuers.base.tables.headings import Column, Layout, fold
from issuers.base.tables.problems import shorten
from issuers.base.tables.sheets import read_sheet
from issuers.base.tables.table import Reading, Table
from warrants.readers.list_columns import HOLDERS, SUBSCRIBER, is_amount
from warrants.readers.lists import FigureReader, Figures, PartyList

MAX_REFERENCE, MAX_ACCOUNT = 100, 200
_YES = re.compile("ja?|yes|[xy1]|true|sant")
_NO = re.compile("|n|nej|no|0|false|falskt")
_OF_HOLDERS = {column.key: column for column in HOLDERS.columns}
_SHARED = ("first_name", "last_name", "identity_number", "organisation_number", "foreign_id", "country")


def _lacks(found: Collection[str], _ruled_out: Collection[str]) -> str | None:
    if "warrants" not in found and "shares" not in found:
        return _("No column was recognised as the number of warrants, or of shares.")
    return None if "name" in found or "last_name" in found else _("No column was recognised as the name.")


SUBSCRIPTIONS = Layout(
    replace(_OF_HOLDERS["name"], headings=f"{_OF_HOLDERS['name'].headings},{SUBSCRIBER.headings}"),
    Column(
        "warrants",
        pgettext_lazy("column", "Number of warrants"),
        "warrants exercised,exercised warrants,warrants used,number of warrants exercised,"
        "utnyttjade optioner,"
        "utnyttjade teckningsoptioner,antal utnyttjade teckningsoptioner,antal utnyttjade optioner,"
        "nyttjade teckningsoptioner,antal nyttjade teckningsoptioner,utnyttjade to,antal utnyttjade to",
        # Beside a column of warrants used, these are the holding.
        vague=_OF_HOLDERS["warrants"].headings,
        resembles=is_amount,
    ),
    Column(
        "shares",
        pgettext_lazy("column", "New shares"),
        "new shares,number of new shares,shares subscribed,subscribed shares,nya aktier,antal nya aktier,"
        "tecknade aktier,antal tecknade aktier",
        vague="shares,number of shares,aktier,antal aktier",
    ),
    Column(
        "received_on",
        pgettext_lazy("column", "Received on"),
        "received,received on,date received,date of receipt,mottagen,mottaget,mottagen den,inkom,inkommen,"
        "ankomstdag,ankomstdatum,mottagningsdag,mottagningsdatum",
        vague="date,day,subscription date,datum,dag,teckningsdag,teckningsdatum,"
        "anmälningsdag,anmälningsdatum",
        resembles=lambda cell: is_date(cell) and not cell.isdigit(),
    ),
    Column(
        "amount",
        pgettext_lazy("column", "Subscription amount"),
        "subscription amount,amount to pay,teckningslikvid,teckningsbelopp,att betala,likvid",
        vague="amount,payment,belopp",
    ),
    Column(
        "reference",
        pgettext_lazy("column", "The agent's reference"),
        "agent reference,notice number,order number,order id,anmälningsnummer,anmälningsnr,ärendenummer,"
        "ordernummer,ordernr",
        vague="reference,ref,referens,referensnummer,referensnr",
    ),
    Column(
        "net_strike", pgettext_lazy("column", "Net strike"), "net strike,nettostrike,nettolösen,nettoteckning"
    ),
    *(_OF_HOLDERS[key] for key in (*_SHARED, "account", "custody_account")),
    replace(_OF_HOLDERS["nominee"], vague=""),
    lacks=_lacks,
)


@dataclass(frozen=True, slots=True)
class SubscriptionRow:
    row: int
    name: str
    identity: Identity | None
    foreign_id: str
    account: str
    nominee: str  # through which the subscriber owns
    received_on: date | None
    warrants: int | None
    shares: int | None
    amount: Fraction | None
    net_strike: bool
    reference: str


@dataclass(kw_only=True)
class SubscriptionList(Reading):
    rows: list[SubscriptionRow]


def read_subscriptions(content: bytes, answers: Answers = NO_ANSWERS) -> SubscriptionList:
    """Raises `Question` where the list leaves something open, and `Refusal` with every faulty row."""
    table = Table(read_sheet(content, answers, SUBSCRIPTIONS), answers, SUBSCRIPTIONS)
    readers: dict[str, FigureReader] = {"warrants": read_count, "shares": read_count, "amount": read_amount}
    parties = PartyList(table, answers, readers, timezone.localdate())
    entries = parties.entries()
    days = [
        (row.number, cell) for row, _name, _figures in entries if (cell := table.cell(row, "received_on"))
    ]
    order = find_date_order(days, answers, table.sample)
    rows = [_subscription(parties, order, *entry) for entry in entries]
    first_rows: dict[str, int] = {}
    for row in rows:
        if row.reference and (first := first_rows.setdefault(row.reference, row.row)) != row.row:
            text = _('The reference "%(text)s" also stands on row %(row)s.')
            parties.problems.add(row.row, text % {"text": shorten(row.reference), "row": first})
    return SubscriptionList(rows=rows, **table.reading(parties.finish(rows)))


def _subscription(parties: PartyList, order: str, row: Row, name: str, figures: Figures) -> SubscriptionRow:
    def text(key: str) -> str:
        return parties.text(row, key)

    def fault(key: str, problem: object) -> None:
        parties.problems.add(row.number, problem, parties.table.name(key))

    identity, foreign_id = parties.identity(
        row, "identity_number" if text("identity_number") else "organisation_number"
    )
    for key, most in (
        ("account", MAX_ACCOUNT),
        ("custody_account", MAX_ACCOUNT),
        ("reference", MAX_REFERENCE),
    ):
        if not parties.is_rounded(row, key) and len(text(key)) > most:
            fault(key, _("The text is longer than %(most)s characters.") % {"most": most})
    received_on = None
    if text("received_on"):
        try:
            received_on = read_date(parties.table.cell(row, "received_on"), order)
        except ValueError as error:
            fault("received_on", error)
    net_strike = bool(_YES.fullmatch(fold(text("net_strike"))))
    if not net_strike and not _NO.fullmatch(fold(text("net_strike"))):
        fault("net_strike", _('Write yes or no, not "%(text)s".') % {"text": shorten(text("net_strike"))})
    warrants, shares, amount = (figures.get(key) for key in ("warrants", "shares", "amount"))
    nominee = fold(text("nominee"))
    return SubscriptionRow(
        row=row.number,
        name=name,
        identity=identity,
        foreign_id=text("foreign_id") or foreign_id,
        account=text("account") or text("custody_account"),
        nominee="" if _YES.fullmatch(nominee) or _NO.fullmatch(nominee) else text("nominee"),
        received_on=received_on,
        warrants=None if warrants is None else int(warrants),
        shares=None if shares is None else int(shares),
        amount=None if amount is None else Fraction(amount),
        net_strike=net_strike,
        reference=text("reference"),
    )
