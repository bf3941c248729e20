"""Background work. The row is the truth; a message to Celery is only a nudge."""

from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy


class Job(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("job", "Waiting")
        RUNNING = "running", pgettext_lazy("job", "Running")
        DONE = "done", pgettext_lazy("job", "Done")
        FAILED = "failed", pgettext_lazy("job", "Failed")

    kind = models.CharField(max_length=100)
    company = models.ForeignKey(
        "issuers.Company", null=True, blank=True, on_delete=models.CASCADE, related_name="jobs"
    )
    payload = models.JSONField(default=dict, blank=True)
    # A hash of kind, company and payload, by which an identical job is found.
    fingerprint = models.CharField(max_length=64, db_index=True)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    progress_done = models.PositiveBigIntegerField(default=0)
    progress_total = models.PositiveBigIntegerField(default=0)
    error = models.TextField(blank=True)
    # Someone has seen the failure, so it is no longer warned of.
    is_dismissed = models.BooleanField(default=False)

    created_at = models.DateTimeField(default=timezone.now)
    run_after = models.DateTimeField(default=timezone.now)
    # A running job whose lease has run out has lost its worker.
    leased_until = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "run_after"], name="job_due")]

    def __str__(self) -> str:
        return f"{self.kind} ({self.get_state_display()})"
