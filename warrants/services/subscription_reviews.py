"""What happens to notices and warrants by itself: when a fact has changed, and when a day has come."""

from django.db import transaction
from django.utils import timezone

from issuers.models import Company, Job
from issuers.services import jobs
from issuers.services.access import lock
from issuers.services.decisions import facts_changed
from warrants.models import Lapse, Series
from warrants.services import lapses
from warrants.services.batches import batches
from warrants.services.subscription_rates import Rates
from warrants.services.subscription_settlements import mark_filed_differences, settle, stale
from warrants.services.windows import Windows

REVIEW = "review_exercise"
CHUNK = 1000  # notices in one transaction, so that others can save meanwhile


def ask_for_review(company: Company) -> None:
    jobs.enqueue(kind=REVIEW, company=company)


def sweep() -> None:
    """With nothing due this is one look in an index, however many series there are."""
    due = Lapse.objects.filter(review_on__lte=timezone.localdate())
    for key in due.order_by().values_list("company", flat=True).distinct():
        ask_for_review(Company(pk=key))


@jobs.handler(REVIEW)
def _review_company(job: Job) -> None:
    for series in Series.objects.filter(company=job.company).select_related("company"):
        if series.subscriptions.exists():
            _settle_again(series, job)
        with transaction.atomic():
            lock(series.company)
            lapses.bring_up_to_date(Windows(series))


def _settle_again(series: Series, job: Job) -> None:
    keys = stale(Rates(series), series.subscriptions.all())
    changed = 0
    for index, batch in enumerate(batches(keys, CHUNK)):
        jobs.report_progress(job, done=index * CHUNK, total=len(keys))
        with transaction.atomic():
            lock(series.company)
            changed += settle(Rates(series), batch)
    with transaction.atomic():
        lock(series.company)
        mark_filed_differences(Rates(series))
        if changed:
            facts_changed(series.company)  # an allotment that awaits the board may rest on the old figures
