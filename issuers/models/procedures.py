"""Procedures that can end a company or its free float, each with its dated stages."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from issuers.models.base import CompanyRecord
from issuers.models.fields import DayField


class ProcedureKind(models.TextChoices):
    LIQUIDATION = "liquidation", pgettext_lazy("clause", "Liquidation")
    MERGER = "merger", pgettext_lazy("clause", "Merger")
    PARENT_MERGER = "parent_merger", pgettext_lazy("clause", "Merger into the parent company")
    DEMERGER = "demerger", pgettext_lazy("clause", "Full demerger")
    BUY_OUT = "buy_out", pgettext_lazy("clause", "Compulsory buy-out")
    BANKRUPTCY = "bankruptcy", pgettext_lazy("clause", "Bankruptcy")
    RECONSTRUCTION = "reconstruction", pgettext_lazy("clause", "Company reconstruction")


@dataclass(frozen=True)
class Course:
    """A kind's stages in their usual order, with its own words for some. One of `starts` is needed."""

    stages: tuple[str, ...]
    starts: tuple[str, ...]
    labels: dict[str, Any]


_CONVENING = ("convening_decided", "convened", "holders_told", "meeting", "resolved", "completed")
_REGISTERED = _("Bolagsverket registered its completion")
_REMINDED = _("The holders were reminded of the new last day")
_PLAN = Course(
    _CONVENING,
    ("meeting",),
    {
        "meeting": _("Day of the general meeting, or of the signing"),
        "resolved": _("The plan was approved or signed"),
        "completed": _REGISTERED,
    },
)
COURSES = {
    ProcedureKind.LIQUIDATION: Course(
        _CONVENING,
        ("meeting", "resolved"),
        {"resolved": _("Liquidation was resolved or ordered"), "completed": _("The company was dissolved")},
    ),
    ProcedureKind.MERGER: _PLAN,
    ProcedureKind.DEMERGER: _PLAN,
    ProcedureKind.PARENT_MERGER: Course(
        ("announced", "holders_told", "completed"),
        ("announced",),
        {"holders_told": _REMINDED, "completed": _REGISTERED},
    ),
    ProcedureKind.BUY_OUT: Course(
        ("announced", "holders_told", "arbitration_requested", "ruling_final", "completed"),
        ("announced", "arbitration_requested"),
        {"holders_told": _REMINDED},
    ),
    ProcedureKind.BANKRUPTCY: Course(
        ("resolved", "completed"),
        ("resolved",),
        {
            "resolved": _("The company was declared bankrupt"),
            "completed": _("The company was dissolved"),
            "fell_away": _("A higher court set the order aside"),
        },
    ),
    ProcedureKind.RECONSTRUCTION: Course(
        ("resolved", "completed"), ("resolved",), {"resolved": _("The court opened the reconstruction")}
    ),
}


def _stage(name: Any) -> DayField:
    return DayField(name, null=True, blank=True)


class Procedure(CompanyRecord):
    kind = models.CharField(_("kind"), max_length=20, choices=ProcedureKind)
    announced = _stage(_("the intention was announced"))
    convening_decided = _stage(_("the board decided to convene the meeting"))
    convened = _stage(_("the notice of the meeting was issued"))
    holders_told = _stage(_("the warrant holders were told"))
    meeting = _stage(_("day of the general meeting"))
    by_signing = models.BooleanField(_("all shareholders sign the plan, instead of a meeting"), default=False)
    resolved = _stage(_("resolved on"))
    arbitration_requested = _stage(_("the majority owner requested arbitration"))
    ruling_final = _stage(_("the ruling became final"))
    completed = _stage(_("it was completed"))
    fell_away = _stage(_("it fell away"))
    note = models.CharField(_("note"), max_length=500, blank=True)
    is_cancelled = models.BooleanField(_("cancelled"), default=False)
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("procedure")
        verbose_name_plural = _("procedures")
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                name="a_procedure_ends_in_one_way",
                condition=models.Q(completed=None) | models.Q(fell_away=None),
            )
        ]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def course(self) -> Course:
        return COURSES[ProcedureKind(self.kind)]

    @property
    def day_fields(self) -> tuple[str, ...]:
        return (*self.course.stages, "fell_away")

    @property
    def own_fields(self) -> tuple[str, ...]:
        return (*self.day_fields, *("by_signing",) * (self.course is _PLAN), "note")

    @property
    def is_over(self) -> bool:
        return bool(self.is_cancelled or self.completed or self.fell_away)

    def label_of(self, name: str) -> str:
        field: Any = self._meta.get_field(name)
        return str(self.course.labels.get(name) or capfirst(field.verbose_name))

    def dated_stages(self) -> list[tuple[date, str]]:
        stages = [(day, self.label_of(name)) for name in self.day_fields if (day := getattr(self, name))]
        return sorted(stages, key=lambda stage: stage[0])
