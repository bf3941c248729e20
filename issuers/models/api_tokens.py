"""The keys by which other systems reach a company, and the writes that they have made."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from issuers.models.base import CompanyRecord, page_url
from issuers.models.fields import DayField
from issuers.models.people import Role, User

# There is none for a director: a vote is a person's own act.
TOKEN_ROLES = [(role.value, role.label) for role in (Role.READER, Role.SECRETARY)]


class ApiToken(CompanyRecord):
    """It acts in the name of its maker, in one company and with one role."""

    name = models.CharField(_("name"), max_length=100)
    role = models.CharField(_("role"), max_length=10, choices=TOKEN_ROLES)
    secret_hash = models.CharField(max_length=64, unique=True)
    ends_with = models.CharField(max_length=4)  # by which a person tells one secret from another
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    second_factor = models.BigIntegerField(null=True, blank=True)  # that the maker had signed in with
    valid_until = DayField(_("last day of use"), null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    last_used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("API token")
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role__in=["reader", "secretary"]), name="no_token_is_a_director"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return page_url(self.company, "api_tokens")


class ApiWrite(CompanyRecord):
    """A write that came with an idempotency key, and what it was answered."""

    token = models.ForeignKey(ApiToken, models.CASCADE, related_name="writes", db_index=False)
    key_hash = models.CharField(max_length=64)
    # Both are emptied when a holder is anonymised. The key stays spent.
    request_hash = models.CharField(max_length=64, blank=True)
    answer = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["token", "key_hash"], name="one_write_for_a_key")]

    def __str__(self) -> str:
        return self.key_hash
