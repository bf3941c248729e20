"""What others meet while a long holder list is posted. Each step waits for a state, never for a time."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from django.conf import settings
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from issuers.admin.middleware import ACTIVE_AT
from issuers.models import Job
from issuers.models.base import page_url
from issuers.services.documents import begin_import
from issuers.services.jobs import run_due
from tests.benchmarks.imports import DAY, found_a_series, holder_list
from tests.cast import a_file
from tests.product import PATIENCE_SECONDS, ROOT, installation
from tests.register import Register
from warrants.models import Holder, HolderList, SearchWord, Series
from warrants.services import holder_lists, holder_search, holders, ledger
from warrants.services.holdings import audit
from warrants.services.subscriptions import set_exercise_details

ROWS = 1500  # enough to be a job
KILLED = 9


def test_others_read_and_save_meanwhile_and_a_death_leaves_nothing(tmp_path, migrated_installation):
    with installation(tmp_path, like=migrated_installation) as product:
        product.env["PYTHONPATH"] = str(ROOT)
        product.env.pop("REDIS_URL", None)
        died = product.run("shell", "--command", f"from {__name__} import *; die_while_posting()")
        assert died.returncode == KILLED, died.stderr
        product.python(f"from {__name__} import *; post_among_others()")


def before(module, name, act):
    original = getattr(module, name)
    setattr(module, name, lambda *args, **kwargs: (act(), original(*args, **kwargs))[1])


def die_while_posting():
    """When the holders have been written, and their movements have not."""
    settings.JOB_NUDGER = None
    user, series = found_a_series()
    upload = begin_import(user=user, company=series.company, target="", file=a_file("a", holder_list(ROWS)))
    record = holder_lists.begin(user=user, series=series, upload=upload, day=DAY)
    run_due()
    holder_lists.confirm(user=user, record=record)
    before(ledger, "post", lambda: os._exit(KILLED if Holder.objects.count() == ROWS else 1))
    run_due()


def post_among_others():
    settings.JOB_NUDGER = None
    record, series = HolderList.objects.get(), Series.objects.get()
    assert not (Holder.objects.exists() or Holder.history.exists() or series.movements.exists())
    assert not record.upload.confirmed_at

    client, others, waiting = Client(headers={"host": "localhost"}), ThreadPoolExecutor(), []
    client.force_login(record.handled_by)
    session = client.session
    session[ACTIVE_AT] = int(time.time()) - 60  # so that the next page would note the activity
    session.save()
    save = partial(set_exercise_details, user=record.handled_by, series=Series.objects.get())

    def while_locked():
        page = others.submit(client.get, page_url(series, "register")).result(PATIENCE_SECONDS / 4)
        assert page.status_code == 200
        assert others.submit(Holder.objects.count).result() == 0
        waiting.append(others.submit(save, account="While it is stored"))

    before(holder_lists, "Changes", lambda: others.submit(save, account="While it is read").result())
    before(ledger, "post", while_locked)
    Job.objects.filter(state="running").update(state="waiting")
    run_due()
    assert waiting[0].result().account == "While it is stored"
    assert (Holder.history.count(), series.movements.count(), audit(series)) == (ROWS, ROWS, [])


def test_the_statements_under_the_lock_are_few_and_the_search_follows_in_parts(cast, monkeypatch):
    for module in (holders, holder_search):
        monkeypatch.setattr(module, "BATCH", 400)
    register, queries = Register(cast, max_warrants=10**9), CaptureQueriesContext(connection)
    record = register.upload(holder_list(ROWS).decode())
    run_due()
    register.post(record)
    with queries:
        holder_lists.work(record.job)
    assert len(queries) < 100
    assert not SearchWord.objects.exists()

    first = Holder.objects.earliest("pk")
    holders.update_holder(user=cast.secretary, holder=first, name="Omdöpt Person")
    run_due()
    assert SearchWord.objects.values("holder").distinct().count() == ROWS
    assert list(holder_search.search(Holder.objects.all(), "omdöpt")) == [first]
    assert first.search_words.filter(word="omdöpt").count() == 1
