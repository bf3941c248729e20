"""A series with a register, and the everyday things that are done to it."""

from datetime import date

from stdnum import luhn

from issuers.models.base import page_url
from issuers.services.documents import answer_import, begin_import
from tests.cast import TODAY, a_file
from warrants.services import holder_lists, holders, ledger
from warrants.services.holdings import audit, holdings

JAN, FEB, MAR, APR = (date(2025, month, 10) for month in (1, 2, 3, 4))


def person_number(index):
    """Of someone born in the 1890s."""
    digits = f"9{index % 10}{index // 10 % 12 + 1:02}{index // 120 % 28 + 1:02}{980 - index // 3360:03}"
    return f"18{digits[:6]}-{digits[6:]}{luhn.calc_check_digit(digits)}"


class Register:
    def __init__(self, cast, terms=None, **details):
        self.cast, self.user, self.company = cast, cast.secretary, cast.company
        self.series = cast.series(details=details, **terms or {})
        self.acting = {"user": self.user, "series": self.series}

    def holder(self, name, warrants=0, day=JAN, **details):
        holder = holders.create_holder(user=self.user, company=self.company, name=name, **details)
        if warrants:
            ledger.issue(**self.acting, target=holder, warrants=warrants, day=day)
        return holder

    def transfer(self, source, target, warrants, day=TODAY, **more):
        return ledger.transfer(
            **self.acting, source=source, target=target, warrants=warrants, day=day, **more
        )

    def reverse(self, movement, **more):
        return ledger.reverse_movement(user=self.user, movement=movement, reason="A mistake.", **more)

    def held(self, day=None):
        assert audit(self.series) == []
        return {row.holder.name: row.warrants for row in holdings(self.series, day)}

    def upload(self, *lines, day=MAR):
        file = a_file("holders.csv", "\n".join(lines).encode())
        target = page_url(self.series, "import_holders")
        upload = begin_import(user=self.user, company=self.company, target=target, file=file)
        return holder_lists.begin(**self.acting, upload=upload, day=day)

    def answer(self, record, answers):
        answer_import(user=self.user, upload=record.upload, answers=answers)
        holder_lists.compare_again(user=self.user, record=record)

    def post(self, record, **options):
        holder_lists.confirm(user=self.user, record=record, **options)
        return record
