"""The register as spreadsheets. Identity numbers are masked in all but the secretary's full export."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from issuers.admin.kit import page
from issuers.admin.kit.exports import ExportPage
from issuers.base.identity import mask
from issuers.base.tables.export import Cell
from issuers.models import Company, Role
from warrants.admin.ledger import RegisterFilter
from warrants.models import Holder, Series
from warrants.models.holders import ADDRESS
from warrants.services.holders import current_holders
from warrants.services.holdings import holdings

Rows = Iterator[Sequence[Cell]]


def holder_headings() -> list[Cell]:
    """Those that a holder list is read by, so that a full export can be imported."""
    return [
        pgettext("column", "Name"),
        pgettext("column", "Identity number"),
        pgettext("column", "Foreign identity number"),
        pgettext("column", "c/o"),
        pgettext("column", "Address"),
        pgettext("column", "Postcode"),
        pgettext("column", "City"),
        pgettext("column", "Country"),
        pgettext("column", "E-mail"),
        pgettext("column", "Language"),
        pgettext("column", "Securities account"),
        pgettext("column", "Nominee"),
    ]


def holder_cells(holder: Holder, *, is_masked: bool = True) -> list[Cell]:
    numbers = (holder.identity_number, holder.foreign_id)
    return [
        holder.name,
        *(mask(number) if number and is_masked else number for number in numbers),
        *(getattr(holder, name) for name in (*ADDRESS, "email", "language", "account")),
        _("Yes") if holder.is_nominee else "",
    ]


@page("holders_export")
class HoldersExport(ExportPage):
    model = Company
    title = gettext_lazy("holders")

    def get_rows(self) -> Rows:
        yield holder_headings()
        yield from map(holder_cells, current_holders(self.record).iterator())


@page("register_export")
class RegisterExport(ExportPage):
    model = Series
    is_masked = True

    def get_title(self) -> Any:
        return f"{_('Holdings')} {RegisterFilter(self.request.GET).values()[0]}"

    def get_rows(self) -> Rows:
        day, _text = RegisterFilter(self.request.GET).values()
        yield [*holder_headings(), pgettext("column", "Number of warrants")]
        for row in holdings(self.record, day).iterator():
            yield [*holder_cells(row.holder, is_masked=self.is_masked), row.warrants]


@page("register_full_export")
class FullRegisterExport(RegisterExport):
    role = Role.SECRETARY
    is_masked = False

    def get_title(self) -> Any:
        return f"{super().get_title()} {_('with whole identity numbers')}"


@page("movements_export")
class MovementsExport(ExportPage):
    model = Series
    title = gettext_lazy("Movements")

    def get_rows(self) -> Rows:
        number = pgettext("column", "Identity number")
        yield [
            *(_("No."), _("Day"), _("Movement"), _("From"), number, _("To"), number),
            *(
                _("Number of warrants"),
                _("Price per warrant"),
                pgettext("movement", "Note"),
                _("Reverses no."),
                _("Reversed by no."),
            ),
            *(_("Recorded on"), _("Recorded by")),
        ]
        related = ("source__merged_into", "target__merged_into", "reverses", "reversal", "created_by")
        for one in self.record.movements.select_related(*related).iterator():
            reversal = getattr(one, "reversal", None)
            yield [
                *(one.number, one.day, one.get_kind_display(), *_party(one.source), *_party(one.target)),
                *(
                    one.warrants,
                    one.price,
                    one.note,
                    one.reverses and one.reverses.number,
                    reversal and reversal.number,
                ),
                *(timezone.localdate(one.created_at), str(one.created_by or "Optionsbok")),
            ]


def _party(holder: Holder | None) -> tuple[str, str]:
    return (holder.current.name, holder.current.masked_number) if holder else ("", "")
