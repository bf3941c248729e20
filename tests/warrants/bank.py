"""Bank files of our own making, and things to pay."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from xml.sax.saxutils import escape

from issuers.services.documents import keep
from warrants.models import Payable
from warrants.readers.bank_files import read_bank_file
from warrants.services import allotments, bank_files, issues
from warrants.services.holders import create_holders
from warrants.services.payments import balance_of

DAY = date(2025, 6, 12)
BANKGIRO = "9990001"


@dataclass
class Paid:
    amount: object
    reference: str = ""
    payer: str = ""
    serial: int = 0  # the bank's number for the payment; 0 for none
    parts: tuple = ()  # further references, each with an amount or 0
    message: str = ""

    def __post_init__(self):
        self.amount = Fraction(self.amount)


def ore(amount):
    return f"{int(abs(Fraction(amount)) * 100):018}"


def decimal(amount):
    digits = ore(amount)
    return f"{int(digits[:-2])}.{digits[-2:]}"


def bgmax(*deposits, day=DAY, currency="SEK", first=1, mark="P"):
    """Each deposit is a list of payments."""
    lines = [f"01{'BGMAX':<20}01{day:%Y%m%d}{'0' * 12}{mark}"]
    for number, payments in enumerate(deposits, first):
        lines.append(f"05{BANKGIRO:0>10}{'':10}{currency}")
        for paid in payments:
            tail = f"21{paid.serial:012}0"
            kind, code = ("20", "") if paid.amount >= 0 else ("21", "0")
            lines.append(f"{kind}{'0' * 10}{paid.reference:>25}{ore(paid.amount)}{tail}{code}")
            lines += [f"{22 + (part < 0)}{'0' * 10}{text:>25}{ore(part)}{tail}" for text, part in paid.parts]
            lines += [f"25{paid.message}"] if paid.message else []
            lines += [f"26{paid.payer}", f"27{'Provgatan 1':<35}12345", "28Provköping"] if paid.payer else []
        total = ore(sum(paid.amount for paid in payments))
        lines.append(f"15{'1':0>35}{day:%Y%m%d}{number:05}{total}{currency}{len(payments):08}")
    counts = [sum(line[:2] in kinds for line in lines) for kinds in (["20"], ["21"], ["22", "23"], ["15"])]
    lines.append("70" + "".join(f"{count:08}" for count in counts))
    return "".join(f"{line:<80}\r\n" for line in lines).encode("latin-1")


def details(paid, currency="SEK", version=2):
    name = f"<Nm>{escape(paid.payer)}</Nm>"
    amount = f'<Amt Ccy="{currency}">{decimal(paid.amount)}</Amt>'
    parts = [(paid.reference, paid.amount)] if paid.reference else []
    structured = "".join(
        "<Strd><RfrdDocAmt><{0} Ccy='{1}'>{2}</{0}></RfrdDocAmt>"
        "<CdtrRefInf><Ref>{3}</Ref></CdtrRefInf></Strd>".format(
            "CdtNoteAmt" if part < 0 else "RmtdAmt", currency, decimal(part), escape(text)
        )
        for text, part in [*parts, *paid.parts]
    )
    return (
        "<TxDtls>"
        + (f"<Refs><AcctSvcrRef>T{paid.serial}</AcctSvcrRef></Refs>" if paid.serial else "")
        + (f"<AmtDtls><TxAmt>{amount}</TxAmt></AmtDtls>" if version == 2 else amount)
        + (f"<CdtDbtInd>{'DBIT' if paid.amount < 0 else 'CRDT'}</CdtDbtInd>" if version > 2 else "")
        + f"<RltdPties><Dbtr>{name if version < 7 else f'<Pty>{name}</Pty>'}</Dbtr></RltdPties>"
        + f"<RmtInf><Ustrd>{escape(paid.message)}</Ustrd>{structured}</RmtInf></TxDtls>"
    )


def entry(*payments, total=None, name="", status="BOOK", day=DAY, currency="SEK", version=2, more=""):
    """A payment is a `Paid`, or the XML of its details."""
    total = sum(paid.amount for paid in payments) if total is None else Fraction(total)
    listed = "".join(each if isinstance(each, str) else details(each, currency, version) for each in payments)
    return (
        f'<Ntry><Amt Ccy="{currency}">{decimal(total)}</Amt>'
        f"<CdtDbtInd>{'DBIT' if total < 0 else 'CRDT'}</CdtDbtInd>"
        f"<Sts>{status if version < 7 else f'<Cd>{status}</Cd>'}</Sts><BookgDt><Dt>{day}</Dt></BookgDt>"
        f"<AcctSvcrRef>{name}</AcctSvcrRef>{more}<NtryDtls>{listed}</NtryDtls></Ntry>\n"
    )


def camt(*statements, kind=53, version=2, name="S"):
    """Each statement is the XML of its entries, and of any totals."""
    outer, inner = ("BkToCstmrStmt", "Stmt") if kind == 53 else ("BkToCstmrDbtCdtNtfctn", "Ntfctn")
    account = "<Acct><Id><Othr><Id>1</Id></Othr></Id></Acct>"
    body = "".join(f"<{inner}><Id>{name}{n}</Id>{account}{xml}</{inner}>" for n, xml in enumerate(statements))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.0{kind}.001.{version:02}">'
        f"<{outer}>{body}</{outer}></Document>"
    ).encode()


def owing(cast, debts):
    """A payable for each name, on the list of one issue."""
    issue = issues.create_issue(
        user=cast.secretary,
        company=cast.company,
        share_class=cast.share_class,
        name=f"Issue {Payable.objects.count()}",
        resolved_on=DAY,
        shares_per_unit=1,
        unit_price=Fraction(1),
        max_units=1_000_000,
        subscription_bank_days=3,
        payment_bank_days=3,
    )
    holders = create_holders(
        user=cast.secretary, company=cast.company, rows=[{"name": name} for name in debts]
    )
    rows = allotments.insert_rows(
        issue, [allotments.NewRow(each, 1) for each in holders], cast.secretary, None
    )
    payables = [row.payable for row in rows]
    for payable, amount in zip(payables, debts.values(), strict=True):
        payable.amount = Fraction(amount)
    Payable.objects.bulk_update(payables, ["amount"])
    return payables


def owed(*payables):
    return [balance_of(payable).owed for payable in payables]


def take_in(cast, content, separate=()):
    """Import, and answer that every suspected repeat but those in `separate` is one."""
    file = read_bank_file(content)
    return bank_files.import_file(
        user=cast.secretary,
        company=cast.company,
        document=keep(company=cast.company, name="bank.txt", content=content),
        file=file,
        questions=bank_files.plan_import(cast.company, file).questions,
        separate=separate,
    )
