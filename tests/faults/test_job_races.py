"""Workers in separate processes, after the same job."""

from datetime import timedelta
from functools import partial

import pytest
from django.utils import timezone

from issuers.models import Company, Job
from issuers.services import jobs
from tests.faults.racing import DONE, FORK, Gate, Racer, race
from tests.product import wait_for

pytestmark = [pytest.mark.postgres, pytest.mark.usefixtures("product")]


@pytest.fixture
def handle(monkeypatch):
    return partial(monkeypatch.setitem, jobs._handlers, "test")


@pytest.mark.parametrize(("is_guarded", "runs"), [(True, 1), (False, 2)], ids=["guarded", "control"])
def test_of_two_workers_one_gets_the_job(handle, monkeypatch, is_guarded, runs):
    done = FORK.Semaphore(0)
    handle(lambda job: done.release())
    work = partial(jobs.run, jobs.enqueue(kind="test").pk)
    if not is_guarded:  # a look at the state, and then a claim that does not look again
        due = jobs._due
        monkeypatch.setattr(jobs, "_due", lambda: Job.objects.filter(pk__in=[job.pk for job in due()]))

    assert race(work, work) == (DONE, DONE)
    assert sum(done.acquire(block=False) for _ in range(3)) == runs


@pytest.mark.parametrize(
    ("without", "seen"), [(None, 1), ("FOR UPDATE SKIP LOCKED", 0)], ids=["locked", "control"]
)
def test_a_reused_job_sees_what_its_last_caller_wrote(handle, without, seen):
    def write_and_ask_again():
        Company.objects.create(name="Påhitt AB", organisation_number="559000-0005", market="unlisted")
        jobs.enqueue(kind="test")

    handle(lambda job: jobs.report_progress(job, done=Company.objects.count(), total=1))
    job = jobs.enqueue(kind="test")

    assert race(write_and_ask_again, partial(jobs.run, job.pk), without) == (DONE, DONE)
    assert Job.objects.values_list("state", "progress_done").get() == ("done", seen)


@pytest.mark.parametrize(("renews", "attempts"), [(True, 1), (False, 2)], ids=["renewed", "control"])
def test_a_long_job_that_reports_no_progress_is_not_taken_twice(handle, monkeypatch, renews, attempts):
    monkeypatch.setattr(jobs, "RENEW_EVERY", timedelta(milliseconds=20) if renews else timedelta(days=1))
    gate = Gate()
    handle(lambda job: job.attempts == 1 and gate.stop_here())
    job = jobs.enqueue(kind="test")

    with Racer(partial(jobs.run, job.pk)) as slow_worker:
        gate.wait_until_reached()
        Job.objects.update(leased_until=timezone.now())  # the first five minutes are up
        if renews:
            wait_for(Job.objects.filter(leased_until__gt=timezone.now()).exists, "the lease to be renewed")
        jobs.sweep()
        jobs.run(job.pk)
        gate.open()
        assert slow_worker.outcome() == DONE

    assert Job.objects.values_list("state", "attempts").get() == ("done", attempts)
