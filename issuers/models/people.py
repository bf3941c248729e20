"""The people who sign in, and their roles in each company."""

from typing import ClassVar

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models.base import CompanyRecord


class Role(models.TextChoices):
    SECRETARY = "secretary", _("Secretary")
    DIRECTOR = "director", _("Director")
    READER = "reader", _("Reader")


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def create_user(self, email: str, name: str, password: str | None = None, **more: object) -> "User":
        user = self.model(email=email.lower(), name=name, **more)
        user.set_password(password)
        user.save(using=self._db)
        return user

    def create_superuser(self, email: str, name: str, password: str | None = None) -> "User":
        return self.create_user(email, name, password, is_superuser=True)


class User(AbstractBaseUser, PermissionsMixin):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=150)
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, default="sv")
    is_active = models.BooleanField(default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    # The admin is the whole product. What a user sees in it follows from their roles.
    is_staff = True

    def __str__(self) -> str:
        return self.name

    @property
    def authenticator_apps(self) -> models.QuerySet[Authenticator]:
        """One at most."""
        return Authenticator.objects.filter(user=self.pk, type=Authenticator.Type.TOTP)

    @property
    def memberships(self) -> "models.QuerySet[Membership]":
        """Those that the user can use now. Every `visible_to` starts from them."""
        is_open = models.Q(company__requires_two_factor=False) | models.Exists(self.authenticator_apps)
        return self.membership_set.filter(is_open)

    @property
    def locked_memberships(self) -> "models.QuerySet[Membership]":
        """Those in companies that wait for the user to set up a second factor."""
        return self.membership_set.exclude(pk__in=self.memberships.values("pk"))

    def roles_in(self, company: models.Model) -> set[Role]:
        """Locked or not: a director who never signs in still sits on the board."""
        membership = self.membership_set.filter(company=company.pk).first() if self.is_active else None
        return membership.roles if membership else set()


class Membership(CompanyRecord):
    """Every member is a reader; one person can be both secretary and director."""

    user = models.ForeignKey(User, models.PROTECT, verbose_name=_("person"))
    is_secretary = models.BooleanField(
        _("secretary"), default=False, help_text=_("Keeps the records and prepares the board's decisions.")
    )
    is_director = models.BooleanField(
        _("director"), default=False, help_text=_("Votes, and counts towards the board's quorum.")
    )
    is_chair = models.BooleanField(
        _("chair of the board"), default=False, help_text=_("Has the casting vote when the votes are even.")
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("role")
        ordering = ["-is_chair", "-is_director", "-is_secretary", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["company", "user"], name="one_membership_per_person"),
            models.UniqueConstraint(fields=["company"], condition=models.Q(is_chair=True), name="one_chair"),
            models.CheckConstraint(
                condition=models.Q(is_chair=False) | models.Q(is_director=True), name="chair_is_a_director"
            ),
        ]

    def __str__(self) -> str:
        return str(self.user)

    @property
    def roles(self) -> set[Role]:
        held = {Role.READER: True, Role.SECRETARY: self.is_secretary, Role.DIRECTOR: self.is_director}
        return {role for role, holds in held.items() if holds}

    @property
    def role_names(self) -> list[str]:
        names = [_("Chair") if self.is_chair else Role.DIRECTOR.label] if self.is_director else []
        if self.is_secretary:
            names.append(Role.SECRETARY.label)
        return [str(name) for name in names or [Role.READER.label]]
