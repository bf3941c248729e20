from datetime import timedelta

import pytest
from django.core import mail

from issuers.models import Company, Job
from issuers.services import jobs
from tests.deadlines import d, derived, disclosure
from warrants.services import deadline_mail, deadlines


def mails_on(cast, day, hours=0):
    cast.go_to(d(day))
    cast.clock.shift(timedelta(hours=hours))
    mail.outbox.clear()
    for _ in range(2):
        deadline_mail.sweep()
        jobs.run_due()
    return mail.outbox


def test_a_secretary_gets_one_mail_a_day_from_a_week_before_until_it_is_done(cast):
    deadline = disclosure(cast)
    cast.outsider()
    assert mails_on(cast, "2025-06-22") == []
    assert mails_on(cast, "2025-06-23", hours=-6) == []

    (near,) = mails_on(cast, "2025-06-23")
    assert near.to == ["secretary@example.com"]
    assert near.subject == "Tidsfrister i Optionsbok. Försenade: 0. Nära: 1."
    assert "2025-06-30  Offentliggör antalet aktier och röster\nProv AB · 2025-06 · LHF 4:9" in near.body
    assert deadline.get_absolute_url() in near.body
    assert mails_on(cast, "2025-06-23") == []

    (late,) = mails_on(cast, "2025-07-01")
    assert "Försenade: 1" in late.subject

    deadlines.tick_off(user=cast.secretary, deadline=deadline)
    assert mails_on(cast, "2025-07-02") == []


def test_a_job_that_runs_again_sends_nothing_and_one_that_failed_sends(cast, monkeypatch):
    disclosure(cast)
    with monkeypatch.context() as broken, pytest.raises(TypeError):  # noqa: PT012
        broken.setattr(deadline_mail, "mail_user", None)
        mails_on(cast, "2025-06-30")

    for _ in range(2):
        Job.objects.filter(kind=deadline_mail.JOB).update(state="waiting")
        cast.clock.shift(timedelta(minutes=5))
        jobs.run_due()

    assert len(mail.outbox) == 1


def test_no_mail_when_it_is_off_or_the_company_is_locked(cast):
    disclosure(cast)
    deadline_mail.switch(user=cast.secretary, on=False)
    assert mails_on(cast, "2025-06-25") == []

    deadline_mail.switch(user=cast.secretary, on=True)
    assert len(mails_on(cast, "2025-06-25")) == 1

    Company.objects.update(requires_two_factor=True)
    assert mails_on(cast, "2025-06-26") == []


def test_an_opening_is_mailed_when_near_and_is_never_late(cast):
    cast.series(name="<b>TO & 1")
    derived(cast)

    (message,) = mails_on(cast, "2026-06-01")

    assert "Prov AB · <b>TO & 1" in message.body
    assert mails_on(cast, "2026-06-02") == []
