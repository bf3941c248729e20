from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from issuers.base.errors import Refusal
from issuers.base.jobs import MAX_ATTEMPTS, back_off
from issuers.models import Company, Job
from issuers.services import jobs

pytestmark = pytest.mark.django_db


class Killed(BaseException):
    """The worker's process ends in the middle of a job."""


@pytest.fixture
def work(monkeypatch):
    """Jobs of kind "test" are noted in `work.done`, after calling `work.step` if there is one."""

    def work(job):
        work.step(job)
        work.done.append(job.payload)

    work.done, work.step = [], lambda job: None
    monkeypatch.setitem(jobs._handlers, "test", work)
    return work


@pytest.fixture
def nudged(monkeypatch):
    ids = []
    monkeypatch.setattr(jobs, "nudge", ids.append)
    return ids


def raising(error):
    def step(job):
        raise error

    return step


def fresh(job):
    return Job.objects.get(pk=job.pk)


def test_a_job_is_done_once_however_often_it_is_nudged(work):
    job = jobs.enqueue(kind="test", payload={"n": 1})
    for job_id in (job.pk, job.pk, job.pk + 1):
        jobs.run(job_id)

    assert work.done == [{"n": 1}]
    assert (fresh(job).state, fresh(job).attempts) == ("done", 1)


def test_the_nudge_waits_for_the_commit(nudged, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = jobs.enqueue(kind="test")
        assert nudged == []
    assert nudged == [job.pk]


def test_a_job_is_rolled_back_with_the_work_that_called_for_it(nudged, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True), transaction.atomic():
        jobs.enqueue(kind="test")
        transaction.set_rollback(True)

    assert not Job.objects.exists()
    assert nudged == []


def test_a_nudge_that_fails_harms_nothing(settings, django_capture_on_commit_callbacks, caplog):
    settings.JOB_NUDGER = "builtins.len"  # raises TypeError for a job's id
    with django_capture_on_commit_callbacks(execute=True):
        job = jobs.enqueue(kind="test")

    assert fresh(job).state == "waiting"
    assert "left for the next sweep" in caplog.text


def test_only_an_identical_waiting_job_is_reused():
    company = Company.objects.create(name="Påhitt AB", organisation_number="559000-0005", market="unlisted")
    job = jobs.enqueue(kind="test", payload={"a": 1, "b": 2})

    assert jobs.enqueue(kind="test", payload={"b": 2, "a": 1}) == job
    assert jobs.enqueue(kind="test", payload={"a": 1, "b": 3}) != job
    assert jobs.enqueue(kind="other", payload={"a": 1, "b": 2}) != job
    assert jobs.enqueue(kind="test", company=company, payload={"a": 1, "b": 2}) != job


def test_a_job_asked_for_while_it_runs_is_run_again(work):
    work.step = lambda job: work.done or jobs.enqueue(kind="test")
    jobs.enqueue(kind="test")

    assert jobs.run_due() == 2


def test_a_failure_is_recorded_and_retried_after_a_wait(work, time_machine):
    time_machine.move_to(timezone.now(), tick=False)
    work.step = raising(OSError("no answer"))
    job = jobs.enqueue(kind="test")
    jobs.run(job.pk)
    assert (fresh(job).state, fresh(job).error) == ("waiting", "OSError: no answer")

    work.step = lambda job: None
    time_machine.shift(29)
    assert jobs.run_due() == 0
    time_machine.shift(1)
    assert jobs.run_due() == 1
    assert (fresh(job).state, fresh(job).error, fresh(job).attempts) == ("done", "", 2)


def test_asking_again_ends_the_wait(work):
    work.step = raising(OSError())
    jobs.run(jobs.enqueue(kind="test").pk)
    work.step = lambda job: None
    jobs.enqueue(kind="test")

    assert jobs.run_due() == 1


def test_waits_double_up_to_an_hour():
    assert [back_off(n).seconds for n in range(1, 10)] == [30, 60, 120, 240, 480, 960, 1920, 3600, 3600]


def test_retries_end(work, time_machine):
    work.step = raising(OSError("no answer"))
    job = jobs.enqueue(kind="test")
    for _ in range(MAX_ATTEMPTS + 2):
        jobs.run(job.pk)
        time_machine.move_to(timezone.now() + timedelta(hours=2))

    assert (fresh(job).state, fresh(job).attempts) == ("failed", MAX_ATTEMPTS)


def test_a_refusal_is_not_retried(work):
    work.step = raising(Refusal("The address is wrong."))
    job = jobs.enqueue(kind="test")
    jobs.run(job.pk)

    assert (fresh(job).state, fresh(job).error) == ("failed", "The address is wrong.")


def test_run_due_does_not_hide_a_failure():
    jobs.enqueue(kind="unheard-of")
    with pytest.raises(LookupError, match="unheard-of"):
        jobs.run_due()


def test_a_kind_has_one_handler(work):
    with pytest.raises(ValueError, match="already have a handler"):
        jobs.handler("test")(print)


def test_the_sweep_nudges_what_is_due_and_nothing_else(work, nudged):
    done, resting, due = (jobs.enqueue(kind="test", payload={"n": n}) for n in range(3))
    jobs.run(done.pk)
    work.step = raising(OSError())
    jobs.run(resting.pk)
    jobs.sweep()

    assert nudged == [due.pk]


def test_a_job_that_kills_its_worker_is_taken_back_but_not_for_ever(work, nudged, time_machine):
    work.step = raising(Killed())
    job = jobs.enqueue(kind="test")
    for _ in range(MAX_ATTEMPTS):
        with pytest.raises(Killed):
            jobs.run(job.pk)
        jobs.sweep()
        assert fresh(job).state == "running"
        time_machine.move_to(timezone.now() + jobs.LEASE * 2)
        jobs.sweep()

    assert nudged == [job.pk] * (MAX_ATTEMPTS - 1)
    assert fresh(job).state == "failed"
    assert "interrupted" in fresh(job).error


def test_progress_is_stored_and_keeps_the_lease_alive(work, nudged, time_machine):
    def step(job):
        for done in (1, 2, 3):
            time_machine.move_to(timezone.now() + jobs.LEASE * 0.75)
            jobs.sweep()
            jobs.report_progress(job, done=done, total=4)

    work.step = step
    job = jobs.enqueue(kind="test")
    jobs.run_due()

    assert nudged == []
    assert (fresh(job).progress_done, fresh(job).progress_total) == (3, 4)


def test_a_worker_that_was_overtaken_does_not_undo_the_result(work, time_machine):
    def stall(job):
        work.step = lambda job: None
        time_machine.move_to(timezone.now() + jobs.LEASE * 2)
        jobs.sweep()
        jobs.run(job.pk)
        raise OSError

    work.step = stall
    job = jobs.enqueue(kind="test")
    jobs.run(job.pk)

    assert (fresh(job).state, fresh(job).attempts) == ("done", 2)


def test_done_jobs_are_kept_a_week_and_failed_ones_ninety_days(work, time_machine):
    jobs.run(jobs.enqueue(kind="test").pk)
    work.step = raising(Refusal("No."))
    jobs.run(jobs.enqueue(kind="test").pk)
    jobs.enqueue(kind="test")
    start = timezone.now()

    for days, left in [(6, {"done", "failed"}), (8, {"failed"}), (89, {"failed"}), (91, set())]:
        time_machine.move_to(start + timedelta(days=days))
        jobs.sweep()
        assert set(Job.objects.values_list("state", flat=True)) == left | {"waiting"}
