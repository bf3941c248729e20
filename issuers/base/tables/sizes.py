"""How long a file will take to read, told without reading it."""

import io
import zipfile
from contextlib import suppress

from issuers.base.tables.workbooks import ZIP

MARKUP_FACTOR = 4


def text_size(content: bytes) -> int:
    """About how many bytes the file would have as CSV."""
    if content.startswith(ZIP):
        with suppress(Exception):  # a damaged archive is refused quickly
            unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
            return max(len(content), unpacked // MARKUP_FACTOR)
    return len(content)
