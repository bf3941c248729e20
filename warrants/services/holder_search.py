"""Finding holders by what is typed, in a time that does not depend on how many others there are.

Whatever writes a holder's details must also write its `SearchWord`s, with `index` or `index_again`.
"""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.lookups import In
from django.utils import timezone

from issuers.base.identity import mask, parse_identity
from issuers.models import Company, Job, User
from issuers.services import jobs
from issuers.services.access import lock
from warrants.models import Holder, SearchWord
from warrants.rules.names import KEY_LENGTH, words
from warrants.services.batches import BATCH, among, give_way, insert

JOB = "index_holders"
INDEXED = ("name_key", "email", "foreign_id", "account")
MOST_WORDS = 8
CENTURIES = ("18", "19", "20")
# No word of a name has a colon, so these are never taken for one.
EMAIL, FOREIGN_ID, ACCOUNT = ":e", ":f", ":a"
_BIRTH_DATE = re.compile(r"([0-9]{6}|[0-9]{8})(-\**)?")
_NOT_IN_A_NUMBER = re.compile(r"[\W_]+")
_FIRST_DIGIT = re.compile("[1-9]")


def index(holders: Iterable[tuple[int, Mapping[str, Any]]]) -> None:
    """For new holders: each one's key, and its columns as `clean_details` gives them."""
    rows = ((key, word[:KEY_LENGTH]) for key, columns in holders for word in _words_of(columns))
    insert(SearchWord, {}, ("holder", "word"), rows)


def index_again(holders: Mapping[int, Mapping[str, Any]]) -> None:
    for these in among("holder__pk", holders):
        SearchWord.objects.filter(these).delete()
    index(holders.items())


def index_later(company: Company, keys: Sequence[int]) -> None:
    """For very many new holders. Writing their words at once would keep SQLite locked twice as long."""
    jobs.enqueue(kind=JOB, company=company, payload={"first": min(keys), "last": max(keys)})


@jobs.handler(JOB)
def _index_in_parts(job: Job) -> None:
    assert job.company
    for first in range(job.payload["first"], job.payload["last"] + 1, BATCH):
        with transaction.atomic():
            lock(job.company)
            part = job.company.holder_set.filter(pk__range=(first, first + BATCH - 1)).order_by()
            index_again({row["pk"]: row for row in part.values("pk", *INDEXED)})
        give_way()


def search(holders: QuerySet[Holder], text: str, *, asked_by: User | None = None) -> QuerySet[Holder]:
    """The current holders that match, also under the name or number of a duplicate merged into them.

    With `asked_by`, a masked number matches only where they are the secretary, since a thousand guesses
    would give away its last digits.
    """
    # Read at once: one more subquery would be deeper than SQLite's parser goes.
    other_roles = asked_by.memberships.filter(is_secretary=False) if asked_by else ()
    masked = [membership.company_id for membership in other_roles]
    keys = _matching(holders.order_by(), text.replace("\0", "").strip()[:200], masked)
    duplicates = Holder.objects.filter(merged_into__gt=0).order_by()
    # The sum makes SQLite go through the few duplicates, and not through all that match.
    kept = duplicates.alias(key=F("pk") + 0).filter(key__in=keys).values("merged_into")
    return holders.filter(_OneOf(F("pk"), keys.union(kept).difference(duplicates.values("pk")).query))


class _OneOf(In):
    """Given an array, PostgreSQL fetches the rows by key. Given a few thousand keys, it would read all."""

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        key, key_values = self.process_lhs(compiler, connection)
        keys, values = self.process_rhs(compiler, connection)
        return f"{key} = ANY(ARRAY{keys})", (*key_values, *values)


def _words_of(columns: Mapping[str, Any]) -> Iterator[str]:
    if name := columns["name_key"]:  # one without a letter or a digit is found only as a whole
        yield from dict.fromkeys(name.split()) if name[0].isalnum() else [name]
    if email := columns["email"]:
        yield EMAIL + email.casefold()
    if foreign_id := columns["foreign_id"]:
        yield FOREIGN_ID + foreign_id
    for account in columns["account"].split(",") if columns["account"] else ():
        number = _account_number(account)
        yield ACCOUNT + number
        if (digit := _FIRST_DIGIT.search(number)) and digit.start():  # without the bank's name before it
            yield ACCOUNT + number[digit.start() :]


def _account_number(text: str) -> str:
    return _NOT_IN_A_NUMBER.sub("", text).casefold().lstrip("0")


def _matching(holders: QuerySet[Holder], text: str, masked_in: list[int]) -> QuerySet[Any]:
    """The keys of those that match, and perhaps of some that are not among `holders`."""
    with suppress(ValueError):
        number = parse_identity(text, timezone.localdate()).number
        shown = holders if mask(number) == number else holders.exclude(company__in=masked_in)
        return shown.filter(identity_number=number).values("pk")
    if "@" in text:
        return _with_word(EMAIL + text.casefold())
    starts = sorted(words(text)[:MOST_WORDS], key=len)
    ways = [_with_all(*starts) if starts else _with_word(text)]
    if any(map(str.isdigit, text)):
        ways.append(_with_word(FOREIGN_ID + text.upper()).exclude(holder__company__in=masked_in))
        if number := _account_number(text):
            ways.append(_with_start(ACCOUNT + number))
    # Only the date of birth: a search for the last digits one by one would undo the masking.
    if born := _BIRTH_DATE.fullmatch(text):
        for century in ("", *CENTURIES) if len(born[1]) == 6 else ("",):
            numbers = (f"{century}{born[1]}-0000", f"{century}{born[1]}-9999")
            same_day = Q(identity_number__range=numbers, identity_number__contains=f"{born[1]}-")
            ways.append(holders.filter(same_day).values("pk"))
    return ways[0].union(*ways[1:]) if ways[1:] else ways[0]


def _with_word(word: str) -> QuerySet[Any]:
    return SearchWord.objects.filter(word=word[:KEY_LENGTH]).values("holder")


def _with_all(shortest: str, *others: str) -> QuerySet[Any]:
    """The shortest is likely to match the most, so its holders are only read past, and not collected."""
    found = _with_start(shortest).alias(key=F("holder") + 0)
    return found.filter(*(Q(key__in=_with_start(start)) for start in others))


def _with_start(start: str) -> QuerySet[Any]:
    return SearchWord.objects.filter(word__range=(start, start + chr(sys.maxunicode))).values("holder")
