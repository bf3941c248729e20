"""The API beside another writer."""

import sqlite3
from contextlib import closing
from functools import partial

import pytest
from django.db import connection

from issuers.models import ApiToken, ApiWrite
from issuers.services.api_writes import write_once
from tests.api import Caller
from tests.faults.racing import DONE, OwnCast, drop_constraints, race
from warrants.models import Holder
from warrants.services.holders import create_holder

COMPANY_LOCK = "FOR NO KEY UPDATE"


@pytest.fixture
def cast(product, time_machine):
    return OwnCast(time_machine)


@pytest.mark.postgres
class TestOneIdempotencyKeyTwiceAtOnce:
    @pytest.fixture(autouse=True)
    def a_write(self, cast):
        token = Caller(cast).token

        def add_holder():
            return str(create_holder(user=cast.secretary, company=cast.company, name="Alva").pk)

        self.write = lambda: write_once(token=token, key="k", request="Alva", act=add_holder)

    def test_both_succeed_and_it_is_carried_out_once(self):
        assert race(self.write, self.write) == (DONE, DONE)
        assert ApiWrite.objects.get().answer == str(Holder.objects.get().pk)

    def test_control_with_no_lock_and_no_constraint_it_is_carried_out_twice(self):
        drop_constraints(ApiWrite, "one_write_for_a_key")
        assert race(self.write, self.write, without=COMPANY_LOCK) == (DONE, DONE)
        assert Holder.objects.count() == 2


def test_a_read_does_not_wait_for_a_long_write(cast):
    api = Caller(cast)
    cast.series()

    if connection.vendor == "sqlite":
        with closing(sqlite3.connect(connection.settings_dict["NAME"])) as writer:
            writer.execute("BEGIN IMMEDIATE")
            assert len(api.list("series/")) == 1
        assert ApiToken.objects.get().last_used_at is None
        assert connection.cursor().execute("PRAGMA busy_timeout").fetchone() == (60_000,)
    else:

        def read():
            assert api.list("holders/") == []  # had it waited, it would have seen Alva

        write = partial(create_holder, user=cast.secretary, company=cast.company, name="Alva")
        assert race(write, read) == (DONE, DONE)
