"""The health check, the jobs page and the home page's warnings."""

from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.urls import reverse
from django.utils import timezone

from config.celery import SWEEPS, app
from issuers.admin.jobs import JOB_NAMES
from issuers.base.jobs import MAX_ATTEMPTS
from issuers.models import Activity, Job, User
from issuers.services import health, jobs

STOPPED = "Background work has stopped"


def failed(company, kind="verify", **details):
    defaults = {"state": "failed", "attempts": MAX_ATTEMPTS, "error": "OSError: disk full"}
    return Job.objects.create(company=company, kind=kind, finished_at=timezone.now(), **defaults | details)


def test_every_kind_of_job_has_a_name():
    reverse("admin:jobs")  # imports every app's pages
    own = {kind for kind, handler in jobs._handlers.items() if not handler.__module__.startswith("tests.")}

    assert own == JOB_NAMES.keys()


def test_a_stopped_sweep_is_told_but_not_just_after_a_start(cast, client):
    def is_told():
        answer = client.get("/health/")
        assert client.get("/health/web/").json() == {"status": "ok", "problems": []}
        assert answer.json()["problems"] == {200: [], 503: ["sweep_stopped"]}[answer.status_code]
        assert (STOPPED in cast.client(cast.director).get("/admin/").text) == (answer.status_code == 503)
        return answer.status_code == 503

    def after(minutes):
        cast.clock.shift(timedelta(minutes=minutes))
        return is_told()

    health.expect_sweeps(SWEEPS)
    assert [after(4), after(2)] == [False, True]  # no sweep has ever run

    for name in SWEEPS[1:]:
        health.note_sweep(name)
    assert is_told()  # one that keeps failing is enough
    health.note_sweep(SWEEPS[0])
    assert [after(4), after(2)] == [False, True]

    health.expect_sweeps(SWEEPS)  # a restart
    assert [after(4), after(2)] == [False, True]

    Job.objects.create(kind="verify", state="running", leased_until=timezone.now() + jobs.LEASE)
    assert [after(4), after(2)] == [False, True]  # a busy worker, and then a dead one


def test_a_sweep_is_noted_when_it_gets_through(db, monkeypatch):
    app.loader.import_default_modules()
    health.expect_sweeps(["issuers.tasks.sweep_jobs"])
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "sweep", lambda: 1 / 0)
        app.tasks["issuers.tasks.sweep_jobs"].apply()
    assert health.last_sweep() is None

    app.tasks["issuers.tasks.sweep_jobs"].apply()
    assert health.last_sweep() is not None


def test_the_health_check_gives_figures_and_nothing_of_a_company(cast, client):
    now = timezone.now()
    failed(cast.company, error="Prov AB has a secret")
    Job.objects.create(kind="verify", company=cast.company, run_after=now - timedelta(hours=1))
    Job.objects.create(kind="verify", created_at=now - timedelta(days=1), run_after=now + timedelta(hours=1))

    assert client.get("/health/").json() == {
        "status": "ok",
        "problems": [],
        "last_sweep": None,
        "oldest_waiting_job_seconds": pytest.approx(3600, abs=300),
        "failing_jobs": 1,
        "verify_found_differences": False,
    }


@pytest.mark.parametrize("address", ["/health/", "/health/web/"])
def test_a_database_that_does_not_answer_is_unwell(db, client, address):
    def refuse(*args):
        raise OperationalError("password authentication failed for user optionsbok")

    with connection.execute_wrapper(refuse):
        answer = client.get(address)

    assert answer.status_code == 503
    assert answer.json() == {"status": "unwell", "problems": ["database_unavailable"]}


def test_a_secretary_reaches_only_her_companies_jobs_and_a_superuser_those_of_none(cast):
    other = cast.outsider().membership_set.get().company
    colleague = cast.client(cast.appoint("colleague", is_secretary=True))
    failed(cast.company, "welcome", attempts=1, error="Correct the <b>address</b>.")
    theirs, nobodys = failed(other, "holder_list"), failed(None, "password_reset")
    address = reverse("admin:jobs")

    page = colleague.get(address).text
    assert "Invitation by e-mail" in page
    assert "Correct the &lt;b&gt;address&lt;/b&gt;." in page
    assert [word for word in ("Annat AB", "holder list", "new password") if word in page] == []
    for key in (theirs.pk, nobodys.pk, "", "x", "9" * 30):
        assert colleague.post(address, {"retry": key}).status_code == 404

    superuser = cast.client(cast.secretary)
    page = superuser.get(address).text
    assert "new password" in page
    assert "Annat AB" not in page
    assert superuser.post(address, {"dismiss": theirs.pk}).status_code == 404
    assert superuser.post(address, {"dismiss": nobodys.pk}).status_code == 302
    assert cast.client(User.objects.create_user("nobody@example.com", "N")).get(address).status_code == 403


def test_a_failure_is_retried_or_dismissed_once_and_the_warning_then_goes(cast):
    secretary, address = cast.client(cast.secretary), reverse("admin:jobs")
    given_up, seen = failed(cast.company), failed(cast.company, "welcome")
    resting = failed(cast.company, state="waiting", attempts=3, run_after=timezone.now() + timedelta(hours=1))
    assert "Background work is failing" in secretary.get("/admin/").text
    assert "Attempt 3 of 10 failed" in secretary.get(address).text
    assert "already been dealt with" in secretary.post(address, {"dismiss": resting.pk}, follow=True).text

    for act, job in (("retry", given_up), ("retry", resting), ("dismiss", seen)):
        assert "already been dealt with" not in secretary.post(address, {act: job.pk}, follow=True).text
    assert jobs.run_due() == 2
    assert "already been dealt with" in secretary.post(address, {"retry": given_up.pk}, follow=True).text

    assert list(Job.objects.order_by("pk").values_list("state", "attempts")) == [
        ("done", 1),
        ("failed", MAX_ATTEMPTS),
        ("done", 1),
    ]
    assert "Background work is failing" not in secretary.get("/admin/").text
    assert Activity.objects.filter(sentences__en__icontains="failed background job").count() == 3
