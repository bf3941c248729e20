import socket
from threading import Event

import pytest
from celery import Celery

from config.celery import Nudger, app
from config.scheduler import Scheduler


def nudger_for(broker):
    return Nudger(Celery(broker=broker, set_as_current=False, fixups=[]))


def test_every_task_that_is_sent_by_name_exists():
    app.loader.import_default_modules()

    assert {"issuers.tasks.run_job", *app.conf.beat_schedule} <= set(app.tasks)


def test_a_nudge_does_not_wait_for_the_broker(monkeypatch):
    nudger, answering, sent = nudger_for("memory://"), Event(), []
    monkeypatch.setattr(
        nudger.celery, "send_task", lambda *args, **kw: answering.wait(60) and sent.append(args)
    )

    nudger(7)
    assert sent == []
    answering.set()
    nudger.thread.shutdown()
    assert sent == [("issuers.tasks.run_job", [7])]


@pytest.mark.parametrize("listening", [False, True], ids=["refusing", "silent"])
def test_a_dead_broker_is_reported_once_and_left_alone(listening, caplog):
    with socket.socket() as broker:
        broker.bind(("127.0.0.1", 0))
        if listening:
            broker.listen()
        nudger = nudger_for(f"redis://127.0.0.1:{broker.getsockname()[1]}/0")
        for job_id in range(50):
            nudger(job_id)
        nudger.thread.shutdown()

    assert caplog.text.count("jobs wait for the next sweep") == 1


def test_sweeps_that_cannot_be_sent_cost_one_line_of_the_log(monkeypatch, caplog):
    def refuse(*args, **kwargs):
        raise ConnectionRefusedError("Connection refused")

    celery = Celery(broker="memory://", set_as_current=False, fixups=[])
    monkeypatch.setattr(celery, "send_task", refuse)
    scheduler = Scheduler(celery)
    for name in ("one", "another"):
        scheduler.apply_entry(scheduler.add(name=name, task=name, schedule=60))

    (line,) = caplog.text.splitlines()
    assert line.endswith("The broker does not answer, so sweeps wait: Connection refused")
