"""Every reader ends a damaged file in a result that can be shown and stored, or in a clear refusal.

FUZZ_ROUNDS=50 tries fifty times as many files, and FUZZ_SEED=1 other ones.
"""

import io
import os
import re
import resource
import signal
import struct
import traceback
from collections import Counter
from functools import partial
from pathlib import Path
from random import Random

import pytest
from django.core.management import CommandError

from issuers.base.tables import Question, workbook_process
from tests.faults.mutations import NUMBERS, mutate
from tests.faults.racing import FORK
from tests.faults.samples import SAMPLES, xls
from tests.product import PATIENCE_SECONDS
from warrants.management.commands import calculate, preview

ROUNDS, SEED = int(os.environ.get("FUZZ_ROUNDS", 1)), os.environ.get("FUZZ_SEED", "0")
FILES_PER_ROUND = {"terms": 60, "case": 120}
SLOW = ("xlsx", "xls", "ods")  # each starts a process
MORE_MEMORY = 2 * 1024**3
PYTHON_SHOWS = re.compile(r"Traceback|object at 0x|<class |\b[A-Z]\w+(Error|Exception)\b|Fraction\(")
UNSTORABLE = re.compile(r"\\u0000|\\ud[89ab]..(?!\\ud[c-f])|(?<!\\ud[89ab]..)\\ud[c-f]")


def run(kind, path, answers=None, **options):
    """What the command prints. Raises its `CommandError`."""
    output, options = io.StringIO(), {"json": False, "language": "en"} | options
    if kind == "case":
        calculate.Command(output).handle(case=path, **options)
    else:
        flags = [f"{key}={value}" for key, value in (answers or {}).items()]
        preview.Command(output).handle(kind=kind, file=str(path), answer=flags, **options)
    return output.getvalue()


def outcome_of(kind, path, random):
    """As a user who answers every question, and not always sensibly."""
    answers, options = {}, {"json": random.random() < 0.5, "language": random.choice(["en", "sv"])}
    for _ in range(4):
        try:
            printed = run(kind, path, answers, **options)
        except CommandError as error:
            words = str(error)
            assert 10 < len(words) < 20_000, "a refusal that is empty or endless"
            assert not PYTHON_SHOWS.search(words), words
            assert not re.search("[\0\ud800-\udfff]", words), "a refusal that PostgreSQL cannot store"
            if kind == "case" or not isinstance(question := error.__context__, Question):
                break
            for ask in question.asks:
                answer = random.choice([*(value for value, _label in ask.choices), random.choice(NUMBERS)])
                answers[ask.key] = ask.suggested if ask.suggested and random.random() < 0.7 else answer
        else:
            assert not UNSTORABLE.search(printed.replace("\\\\", "")) or not options["json"], (
                "unstorable text"
            )
            return "read"
    return "refused"


def fuzz(kind, samples, folder, pipe):
    """In a process of its own, since a library in C or Rust can hang, fill the memory or abort."""
    if (usage := Path("/proc/self/statm")).exists():
        most = int(usage.read_text().split()[0]) * resource.getpagesize() + MORE_MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
    outcomes, faults = Counter(), {}
    for number in range(ROUNDS * FILES_PER_ROUND.get(kind, 240)):
        random = Random(f"{SEED} {kind} {number}")
        (name,) = random.choices(list(samples), [1 if name in SLOW else 5 for name in samples])
        path = folder / f"{number}-{name}"
        path.write_bytes(mutate(random, samples[name]))
        signal.alarm(PATIENCE_SECONDS)
        try:
            outcomes[outcome_of(kind, path, random)] += 1
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (key := (place.filename, place.lineno)) not in faults:
                faults[key] = f"{path}\n{traceback.format_exc(-4)[-1500:]}"
                continue
        path.unlink()
    pipe.send((outcomes, list(faults.values())))


@pytest.mark.parametrize("kind", SAMPLES)
def test_damaged_files(kind, tmp_path):
    samples = SAMPLES[kind]()
    for name, content in samples.items():
        (path := tmp_path / name).write_bytes(content)
        assert run(kind, path), f"The sound {name} must be read"
        path.unlink()

    ours, theirs = FORK.Pipe()
    process = FORK.Process(target=fuzz, args=(kind, samples, tmp_path, theirs), daemon=True)
    process.start()
    theirs.close()
    try:
        outcomes, faults = ours.recv()
    except EOFError:
        process.join()
        pytest.fail(f"The process ended with {process.exitcode}, on the newest file in {tmp_path}")
    process.join()

    print(outcomes)
    assert not faults, "\n".join(faults)
    assert min(outcomes["read"], outcomes["refused"]) > outcomes.total() / 20, "The damage tests too little"


def test_every_reader_is_fuzzed():
    assert SAMPLES.keys() == {*preview.READERS, "case"}


def test_a_spreadsheet_that_states_an_enormous_size_does_not_end_the_process(tmp_path):
    size = partial(struct.pack, "<HHIIHH", 0x200, 14, 0)  # the record of a sheet's rows and columns
    sound = xls([["Namn", "Antal"], ["Åsa Lönn", 5.0]])
    (path := tmp_path / "list.xls").write_bytes(sound)
    assert "Åsa Lönn" in run("holders", path)

    path.write_bytes(sound.replace(size(2, 0, 2), size(2**31, 0, 2**15)))
    with pytest.raises(CommandError, match="The file is damaged"):
        run("holders", path)


def test_a_reader_that_cannot_start_does_not_blame_the_file(tmp_path, monkeypatch):
    (path := tmp_path / "list.xls").write_bytes(xls([["Namn"]]))
    monkeypatch.setattr(workbook_process, "__file__", str(tmp_path / "gone.py"))
    with pytest.raises(RuntimeError, match="did not start"):
        run("holders", path)
