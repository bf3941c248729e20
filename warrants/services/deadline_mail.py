"""One e-mail a day to each secretary, when something is near or late."""

from datetime import time

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.models import Company, Job, Membership, User
from issuers.services import jobs
from issuers.services.mail import mail_user
from warrants.models import DailyMail, Deadline
from warrants.rules.deadlines import NEAR

JOB = "deadline_mail"
NOT_BEFORE = time(7)
MOST_LISTED = 50  # of the late, and of the near


def is_on(user: User) -> bool:
    return not DailyMail.objects.filter(user=user, is_on=False).exists()


def switch(*, user: User, on: bool) -> None:
    DailyMail.objects.update_or_create(user=user, defaults={"is_on": on})


def sweep() -> None:
    now = timezone.localtime()
    if now.time() < NOT_BEFORE:
        return
    today, secretaries = now.date(), Membership.objects.filter(is_secretary=True).values("user")
    dealt_with = DailyMail.objects.filter(Q(queued_on=today) | Q(is_on=False)).values("user")
    for user in User.objects.filter(pk__in=secretaries, is_active=True).exclude(pk__in=dealt_with):
        with transaction.atomic():
            DailyMail.objects.get_or_create(user=user)
            if DailyMail.objects.filter(user=user).exclude(queued_on=today).update(queued_on=today):
                jobs.enqueue(kind=JOB, payload={"to": user.pk, "day": today.isoformat()})


@jobs.handler(JOB)
def _send(job: Job) -> None:
    today = timezone.localdate()
    wanted = DailyMail.objects.filter(user=job.payload["to"], user__is_active=True, is_on=True)
    # A job that was held up overnight gives way to the new day's.
    if job.payload["day"] != today.isoformat() or not (mail := wanted.exclude(sent_on=today).first()):
        return
    own = Deadline.objects.filter(company__in=Company.objects.kept_by(mail.user)).to_show()
    late, near = own.late(today), own.outstanding(today, today + NEAR).filter(day__gte=today)
    counts = {"late_count": late.count(), "near_count": near.count()}
    if any(counts.values()):
        mail_user(
            mail.user,
            "deadlines",
            parts=[
                (_("Late deadlines"), late.reverse()[:MOST_LISTED]),
                (_("Coming deadlines"), near[:MOST_LISTED]),
            ],
            left_out=sum(max(count - MOST_LISTED, 0) for count in counts.values()),
            **counts,
        )
        wanted.update(sent_on=today)
