"""Two processes on one PostgreSQL database, always interleaved in the worst way."""

import multiprocessing
from contextlib import nullcontext

from django.db import IntegrityError, connection, transaction

from issuers.base.errors import Refusal
from tests.cast import TODAY, Cast
from tests.product import PATIENCE_SECONDS, wait_for

DONE = "done"
FORK = multiprocessing.get_context("fork")


class OwnCast(Cast):
    """For another database than the test run's, where the rows that `Cast` remembers do not fit."""

    def __init__(self, clock=None):
        self.clock = clock
        if clock:
            self.go_to(TODAY)
        self._found_through_the_services()


class Racer:
    """Does `act` in a process of its own. `without` is a locking clause to strike from its queries."""

    def __init__(self, act, without=None):
        self._pipe, theirs = FORK.Pipe()
        connection.close()  # or both processes would talk on one socket
        self._process = FORK.Process(target=self._run, args=(act, without, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self._backend = self._receive()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self._process.kill()
        self._process.join()

    def outcome(self):
        """DONE, the words of a refusal, or the name of the constraint that stopped it."""
        return self._receive()

    def wait_until_blocked_or_finished(self):
        wait_for(lambda: self._pipe.poll() or is_blocked(self._backend), "the racer to get as far as it can")

    def _receive(self):
        assert self._pipe.poll(PATIENCE_SECONDS), "The racer is stuck"
        return self._pipe.recv()

    @staticmethod
    def _run(act, without, pipe):
        def unlocked(execute, sql, *rest):
            return execute(sql.replace(without, ""), *rest)

        connection.ensure_connection()
        pipe.send(connection.connection.info.backend_pid)
        try:
            with connection.execute_wrapper(unlocked) if without else nullcontext():
                act()
            pipe.send(DONE)
        except Refusal as refusal:
            pipe.send(str(refusal))
        except IntegrityError as error:
            pipe.send(error.__cause__.diag.constraint_name)


class Gate:
    """A racer stops at it until the test opens it."""

    def __init__(self):
        self._reached, self._opened = FORK.Event(), FORK.Event()

    def stop_here(self):
        self._reached.set()
        assert self._opened.wait(PATIENCE_SECONDS)

    def wait_until_reached(self):
        assert self._reached.wait(PATIENCE_SECONDS), "No racer came to the gate"

    def open(self):
        self._opened.set()


def race(first, second, without=None):
    """`second` begins when `first` has done all but commit, and gets as far as it can. Both outcomes."""
    gate = Gate()

    @transaction.atomic
    def first_until_its_commit():
        try:
            first()
        finally:
            gate.stop_here()

    with Racer(first_until_its_commit, without) as leader:
        gate.wait_until_reached()
        with Racer(second, without) as follower:
            follower.wait_until_blocked_or_finished()
            gate.open()
            return leader.outcome(), follower.outcome()


def is_blocked(backend):
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_blocking_pids(%s)", [backend])
        return bool(cursor.fetchone()[0])


def drop_constraints(model, *names):
    with connection.schema_editor() as editor:
        for name in names:
            editor.remove_constraint(model, next(c for c in model._meta.constraints if c.name == name))
