"""A bank statement for the issue that is being paid: one payment too large, and two to look at."""

from fractions import Fraction

from config.demo.cast import Cast, day
from issuers.base.numbers import exact_text
from issuers.services.documents import keep
from warrants.models import Allotment, BankLine
from warrants.readers.bank_files import read_bank_file
from warrants.services.bank_files import import_file
from warrants.services.bank_lines import match
from warrants.services.payments import with_balance

ENTRY = """<Ntry><Amt Ccy="SEK">{amount}</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts>
<BookgDt><Dt>{day}</Dt></BookgDt><AcctSvcrRef>DEMO{number}</AcctSvcrRef><NtryDtls><TxDtls>
<RltdPties><Dbtr><Nm>{payer}</Nm></Dbtr></RltdPties><RmtInf><Ustrd>{message}</Ustrd></RmtInf>
</TxDtls></NtryDtls></Ntry>"""
STATEMENT = """<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>
<Stmt><Id>DEMO</Id><Acct><Id><Othr><Id>00000000001</Id></Othr></Id></Acct>{entries}</Stmt>
</BkToCstmrStmt></Document>"""


def load(cast: Cast) -> None:
    rows = with_balance(Allotment.objects.filter(company__name="Sagoteknik AB")).order_by("pk")
    settled, forgetful = rows.filter(owed=0, paid__gt=0)[0], rows.filter(owed__gt=0, paid=0)[0]
    payments = [
        (Fraction(2100), str(settled), settled.payable.reference),
        (forgetful.owed, str(forgetful).upper(), "Nyemission"),
        (Fraction(18_750), "Påhittade Kunden AB", "Faktura 1042"),
    ]
    entries = "".join(
        ENTRY.format(amount=exact_text(amount, 2), day=day(-1), number=number, payer=payer, message=message)
        for number, (amount, payer, message) in enumerate(payments, 1)
    )
    content, company = STATEMENT.format(entries=entries).encode(), settled.company
    document = keep(company=company, name="kontoutdrag.xml", content=content, user=cast.secretary)
    import_file(user=cast.secretary, company=company, document=document, file=read_bank_file(content))
    # It waits for the secretary, as it could be a part of what she recorded by hand.
    too_much = BankLine.objects.get(document=document, message=settled.payable.reference)
    match(user=cast.secretary, line=too_much, payable=settled.payable, amount=too_much.amount)
