"""Runs calamine in a process of its own, which is this file as a script.

calamine believes the sizes that a file states. When it cannot have that much memory it aborts, and one
wrong byte in an xls file would end the server. The script imports nothing of ours, so that it starts quickly.
"""

import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

MOST_MEMORY = 3 * 1024**3  # a sheet with as many cells as are allowed takes about 1.7 GB
MOST_SECONDS = 300  # of processor time
ROWS_PER_MESSAGE = 1000
STARTED, PROTECTED = b"started\n", "protected"


@contextmanager
def reading(content: bytes) -> Iterator[Iterator[Any]]:
    """The messages of `_read`. They end early, with an exception, if the file cannot be read."""
    from importlib.util import find_spec
    from pathlib import Path
    from subprocess import DEVNULL, PIPE, Popen

    library = find_spec("python_calamine")
    assert library and library.origin
    command = [sys.executable, "-I", "-S", __file__, str(Path(library.origin).parent.parent)]
    with Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL) as process:
        assert process.stdin and process.stdout
        try:
            if process.stdout.readline() != STARTED:
                raise RuntimeError(f"The reader of spreadsheets did not start: {' '.join(command)}")
            with process.stdin:
                process.stdin.write(content)
            yield iter(partial(pickle.load, process.stdout), None)
        finally:
            process.kill()


def _read() -> Iterator[Any]:
    """The number of sheets. Then, for each with something to show, its name and size, and lists of rows."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    sys.stdout.buffer.write(STARTED)
    sys.stdout.buffer.flush()
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        yield PROTECTED
        return
    yield len(workbook.sheet_names)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end:
            yield about.name, sheet.end[0] + 1, sheet.end[1] + 1
            rows = sheet.to_python(skip_empty_area=False)
            yield from (rows[at : at + ROWS_PER_MESSAGE] for at in range(0, len(rows), ROWS_PER_MESSAGE))
            yield []
    yield None


def _limit_resources() -> None:
    with suppress(ImportError):  # Windows has no such limits
        import resource

        limits = {resource.RLIMIT_AS: MOST_MEMORY, resource.RLIMIT_CPU: MOST_SECONDS, resource.RLIMIT_CORE: 0}
        for kind, most in limits.items():
            with suppress(ValueError, OSError):  # it is lower already
                resource.setrlimit(kind, (most, most))


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    _limit_resources()
    for message in _read():
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()
