"""What every company's records have in common."""

from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from issuers.models.people import User

M = TypeVar("M", bound=models.Model, covariant=True)


class FrozenError(Exception):
    """Code tried to change a record that stands for ever. This is a bug, not a user's mistake."""


def page_url(record: models.Model, page: str = "change") -> str:
    return reverse(f"admin:{record._meta.app_label}_{record._meta.model_name}_{page}", args=[record.pk])


class ScopedQuerySet(models.QuerySet[M]):
    def visible_to(self, user: "User") -> Self:
        """The records of the companies in which `user` has a role. Being a superuser gives none."""
        return self.filter(company__in=user.memberships.values("company"))


class CompanyRecord(models.Model):
    company = models.ForeignKey("issuers.Company", models.PROTECT, verbose_name=_("company"))

    objects = ScopedQuerySet.as_manager()

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return page_url(self)


class PermanentQuerySet(ScopedQuerySet[M]):
    def update(self, **changes: Any) -> NoReturn:
        raise FrozenError(self.model._meta.label)

    def delete(self) -> NoReturn:
        raise FrozenError(self.model._meta.label)


class PermanentRecord(CompanyRecord):
    """Written once. A mistake is put right by a later record."""

    created_at = models.DateTimeField(auto_now_add=True)

    objects = PermanentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise FrozenError(self._meta.label)
        super().save(*args, **{**kwargs, "force_insert": True})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenError(self._meta.label)
