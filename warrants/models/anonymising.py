from django.db import models

from issuers.models import User
from issuers.models.base import PermanentRecord
from warrants.models.holders import Holder


class Anonymisation(PermanentRecord):
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="anonymisations")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.holder)
