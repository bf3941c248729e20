"""Real processes are killed in the middle of a job, while a secretary goes on working in her browser."""

import re
import shutil
import signal
from datetime import timedelta

import pytest
from django.conf import global_settings
from django.db import connection, connections, transaction
from django.db.models import F
from django.utils import timezone

from issuers.models import Job
from issuers.models.base import page_url
from issuers.services import jobs
from issuers.services.documents import begin_import
from tests.browser.harness import watched_page
from tests.browser.steps import fill, press, sees, sign_in
from tests.cast import a_file
from tests.faults.racing import OwnCast
from tests.faults.servers import OwnRedis, StallingMailServer
from tests.notices import BY_MAIL, Office, states
from tests.product import wait_for
from tests.warrants.bank import Paid, bgmax, owed, owing
from warrants.models import BankLine, BankMatch, Delivery
from warrants.services import bank_files, deadline_mail
from warrants.services.notice_mail import MAIL_NOTICES

HOLDERS = ["Anna", "Bo", "Cia", "Dan", "Eva"]  # Eva's message is sent by the same job as Anna's, after it
PASSWORD = "an invented password"


class Scene:
    """A company with five holders, and a mail server that stalls on the first."""

    def __init__(self, product, smtp, browser):
        self.product, self.smtp, self.browser = product, smtp, browser
        self.cast, self.invited, self.problems = OwnCast(), [], []
        self.cast.secretary.set_password(PASSWORD)
        self.cast.secretary.save()
        deadline_mail.switch(user=self.cast.secretary, on=False)
        today = timezone.localdate()
        period = {"start": today + timedelta(100), "end": today + timedelta(110)}
        self.office = Office(self.cast, BY_MAIL, exercise_periods=[period])
        for name in HOLDERS:
            self.office.person(name)

    def sign_in(self):
        self.page = watched_page(self.browser, self.product.url, self.problems)
        sign_in(self.page, self.cast.secretary.email, PASSWORD)

    def invite(self, name):
        """Save a form in the browser. Returns the job that is to mail the invitation."""
        self.invited.append(f"{name.lower()}@example.com")
        self.page.goto(page_url(self.cast.company, "new_person"))
        fill(self.page, {"Namn": name, "E-postadress": self.invited[-1]})
        press(self.page, "Spara")
        sees(self.page, f"En inbjudan är på väg till {self.invited[-1]}")
        return Job.objects.filter(kind="welcome").latest("pk")

    def send_notice_until_it_stalls(self):
        """Returns the job that is caught."""
        self.dispatch = self.office.send(channel="email")
        wait_for(lambda: self.smtp.stalls_on in self.smtp.recipients, "the mail server to stall")
        return Job.objects.get(kind=MAIL_NOTICES, payload__lane=1)

    def assert_that_all_get_one_message(self):
        wait_for(lambda: not Job.objects.exclude(state="done").exists(), "all jobs to be done")
        holders = [f"{name.lower()}@example.com" for name in HOLDERS]
        assert self.smtp.recipients == sorted(holders + self.invited)
        assert states(self.dispatch) == dict.fromkeys(HOLDERS, "mailed") | {"Anna": "uncertain"}
        assert not self.problems


@pytest.fixture
def scene(product, settings, browser):
    smtp = StallingMailServer("anna@example.com")
    smtp.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS  # as the server has them
    product.env.pop("REDIS_URL", None)
    product.env |= {"EMAIL_URL": f"smtp://127.0.0.1:{smtp.port}", "OPTIONSBOK_SWEEP_SECONDS": "1"}
    product.env["OPTIONSBOK_SENDER"] = "optioner@example.com"
    yield Scene(product, smtp, browser)
    product.stop(signal.SIGKILL)
    smtp.stop()
    print(product.log)


@pytest.fixture
def broker(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("needs redis-server on PATH")
    own = OwnRedis(tmp_path)
    own.start()
    yield own
    own.kill()


def status(job):
    return Job.objects.values_list("state", "attempts").get(pk=job.pk)


def end_newest(product, signal_number):
    process = product.processes.pop()
    process.send_signal(signal_number)
    process.wait()


@transaction.atomic
def let_five_minutes_pass():
    Delivery.objects.update(next_at=F("next_at") - jobs.LEASE)
    Job.objects.update(leased_until=F("leased_until") - jobs.LEASE, run_after=F("run_after") - jobs.LEASE)


def test_a_killed_server_takes_up_its_jobs_as_soon_as_it_is_back(scene, product):
    product.serve()
    scene.sign_in()
    mailing = scene.send_notice_until_it_stalls()

    # A second server on the same data does the waiting jobs, but leaves alone the one that is in hand.
    waiting = scene.invite("Fia")
    product.start("serve", "--port", 0)
    wait_for(lambda: status(waiting) == ("done", 1), "the second server to sweep")
    end_newest(product, signal.SIGTERM)
    assert status(mailing) == ("running", 1)

    waiting = scene.invite("Gun")
    product.stop(signal.SIGKILL)
    assert (status(mailing), status(waiting)) == (("running", 1), ("waiting", 0))

    product.serve()
    wait_for(lambda: status(mailing) == ("done", 2), "the job to be taken up, long before its lease ends")
    scene.invite("Hans")
    let_five_minutes_pass()  # after which the message that was on its way is given up as uncertain
    scene.assert_that_all_get_one_message()
    assert not product.errors()


@pytest.mark.postgres
def test_work_outlives_a_killed_worker_and_the_loss_of_redis(broker, scene, product):
    product.env["REDIS_URL"] = broker.url
    greeting = product.start("serve", "--port", 0)
    product.env["OPTIONSBOK_URL"] = product.url = re.search(r" is at (\S+)/", greeting)[1]
    product.start("beat")
    product.start("worker", "--concurrency", 2)
    scene.sign_in()

    kill_the_worker_in_a_mailing_and_an_import(scene, product)
    empty_redis_of_a_nudge(scene, broker, worker=product.processes[-1])
    assert not product.errors()
    stop_redis_and_start_it_again(scene, broker)
    assert [process.poll() for process in product.processes] == [None, None, None]


def kill_the_worker_in_a_mailing_and_an_import(scene, product):
    cast = scene.cast
    (debt,) = owing(cast, {"Åsa Berg": 1000})
    file = a_file("bank.txt", bgmax([Paid(400, debt.reference, serial=7)]))
    upload = begin_import(user=cast.secretary, company=cast.company, target="", file=file)
    mailing = scene.send_notice_until_it_stalls()

    # The import writes to this table last, so it stops with its lines and payments written but not committed.
    table, holder = BankMatch._meta.db_table, connections.create_connection("default")
    with holder.cursor() as cursor:
        cursor.execute(f"BEGIN; LOCK {table} IN SHARE MODE")
    try:
        importing = bank_files.import_later(user=cast.secretary, upload=upload, questions="", separate=())
        wait_for(lambda: is_waited_for(table), "the import to reach its last table")
        end_newest(product, signal.SIGKILL)
    finally:
        holder.close()

    waiting = scene.invite("Fia")
    assert [status(job) for job in (mailing, importing, waiting)] == [*[("running", 1)] * 2, ("waiting", 0)]
    assert (owed(debt), BankLine.objects.count()) == ([1000], 0)

    let_five_minutes_pass()
    product.start("worker", "--concurrency", 1)
    scene.assert_that_all_get_one_message()
    assert (status(mailing), status(importing)) == (("done", 2), ("done", 2))
    assert (owed(debt), BankLine.objects.count()) == ([600], 1)


def empty_redis_of_a_nudge(scene, broker, worker):
    worker.send_signal(signal.SIGSTOP)
    wait_for(broker.queue, "sweeps to pile up, which shows that the worker takes nothing")
    waiting = scene.invite("Gun")
    wait_for(lambda: ("issuers.tasks.run_job", [waiting.pk]) in broker.queue(), "the nudge")
    broker.empty()
    assert status(waiting) == ("waiting", 0)
    worker.send_signal(signal.SIGCONT)
    scene.assert_that_all_get_one_message()


def stop_redis_and_start_it_again(scene, broker):
    broker.kill()
    waiting = scene.invite("Hans")
    wait_for(lambda: "jobs wait for the next sweep" in scene.product.log, "the nudge to fail")
    wait_for(lambda: "celery.beat" in scene.product.log, "beat to miss Redis too")
    broker.start()
    scene.assert_that_all_get_one_message()
    assert status(waiting) == ("done", 1)


def is_waited_for(table):
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE relation = %s::regclass AND NOT granted", [table])
        return cursor.fetchone()
