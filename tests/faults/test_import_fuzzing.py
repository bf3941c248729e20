"""What a reader lets through of a damaged file must then be stored or refused, and never break the import."""

from contextlib import suppress
from random import Random

import pytest
from django.db import transaction

from issuers.base.errors import Refusal
from issuers.models.base import page_url
from issuers.readers.quotes import read_quotes
from issuers.services import quotes
from issuers.services.documents import begin_import
from tests.cast import TODAY, a_file
from tests.faults import samples
from tests.faults.mutations import mutate
from tests.faults.test_reader_fuzzing import ROUNDS, SEED
from tests.subscriptions import Desk
from tests.warrants.bank import owing, take_in
from tests.warrants.unit_issues import Play
from warrants.readers.allotments import read_allotments
from warrants.services import holder_lists, subscription_imports, terms_documents
from warrants.services.allotment_imports import import_rows

FILES_PER_ROUND = 12


def uploaded(cast, content):
    return begin_import(user=cast.secretary, company=cast.company, target="", file=a_file("list", content))


def prices(cast):
    def store(content):
        quotes.store_quotes(
            user=cast.secretary, security=cast.share, rows=read_quotes(content).rows, source=""
        )

    return [samples.QUOTES.encode()], store


def allotments(cast):
    play = Play(cast, rows="", max_units=10_000)

    def store(content):
        import_rows(**play.by, rows=read_allotments(content).rows)

    return [samples.ALLOTMENTS.encode()], store


def holders(cast):
    desk = Desk(cast)

    def store(content):
        record = holder_lists.begin(**desk.acting, upload=uploaded(cast, content), day=TODAY)
        holder_lists.confirm(user=desk.user, record=record)
        if record.state != "posted":
            raise Refusal(record.reading)

    return [samples.HOLDERS.encode()], store


def subscriptions(cast):
    desk = Desk(cast)
    desk.holder("Åsa Öberg", 5000, identity_number="19121212-1212")
    desk.holder("Prov AB", 5000, identity_number="559999-0024")

    def store(content):
        record = subscription_imports.begin(**desk.acting, upload=uploaded(cast, content), day=None)
        subscription_imports.confirm(user=desk.user, record=record)

    return [samples.SUBSCRIPTIONS.encode()], store


def payments(cast):
    owing(cast, {"Åsa Berg": 1000, "Prov AB": 1000})
    return list(samples.bank_files().values()), lambda content: take_in(cast, content)


def terms(cast):
    client = cast.client(cast.secretary)

    def store(content):
        file = a_file("villkor", content)
        reading = terms_documents.read_file(file)
        record = terms_documents.keep_reading(
            user=cast.secretary, company=cast.company, file=file, reading=reading
        )
        assert client.get(page_url(record, "review")).status_code == 200

    return [samples.sample.TEXT.encode()], store


@pytest.mark.parametrize("prepare", [prices, allotments, holders, subscriptions, payments, terms])
def test_damaged_files(cast, prepare):
    sound, store = prepare(cast)

    @transaction.atomic
    def try_out(content):
        store(content)
        transaction.set_rollback(True)

    for content in sound:
        try_out(content)
    stored = 0
    for number in range(ROUNDS * (2 if prepare is terms else FILES_PER_ROUND)):
        random = Random(f"{SEED} {prepare.__name__} {number}")
        with suppress(Refusal):
            try_out(mutate(random, random.choice(sound)))
            stored += 1
    assert stored, "No damaged file got as far as the database"
