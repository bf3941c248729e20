"""The secret address at which a user's calendar program fetches their deadlines."""

from django.db import models

from issuers.models import User


class Feed(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    secret_hash = models.CharField(max_length=64, unique=True)
    # The id of the authenticator app that the user had signed in with, if any.
    second_factor = models.BigIntegerField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.user)
