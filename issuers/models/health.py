from django.db import models


class Sweep(models.Model):
    """When one of the periodic sweeps last got through. It needs no backup."""

    name = models.CharField(max_length=100, primary_key=True)
    # The server's latest start. A sweep is not late for the time that the server was off.
    expected_since = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name
