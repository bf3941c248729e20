"""The Swedish catalogue: one .po file for each subject, compiled into the one .mo file that Django reads.

`python -m config.catalogue [PATH...]` compiles it, and prints the strings under PATH that lack a translation.
"""

import io
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "config" / "locale" / "sv"
SOURCES = [ROOT / name for name in ("config", "issuers", "warrants", "templates")]
KEYWORDS = DEFAULT_KEYWORDS | {
    f"{name}_lazy": DEFAULT_KEYWORDS[name] for name in ("gettext", "ngettext", "pgettext")
}
KEYWORDS["gettext_noop"] = None


def translations() -> Iterator[tuple[Path, Message]]:
    for path in sorted(FOLDER.glob("*.po")):
        with path.open("rb") as file:
            yield from ((path, message) for message in read_po(file, "sv") if message.id)


def compile_catalogue() -> Catalog:
    catalogue = Catalog("sv", fuzzy=False)
    for _path, message in translations():
        catalogue[message.id] = message
    target = FOLDER / "LC_MESSAGES" / "django.mo"
    target.parent.mkdir(exist_ok=True)
    # Renamed into place, because parallel test workers compile and read it at once.
    draft = target.with_name(f"{os.getpid()}.mo")
    with draft.open("wb") as file:
        write_mo(file, catalogue)
    draft.replace(target)
    return catalogue


def strings_in_use(paths: Iterable[Path] = SOURCES) -> Catalog:
    from django.utils.translation import templatize  # the build hook runs without Django

    found = Catalog("sv")
    for path in paths:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if file.suffix not in {".py", ".html", ".txt"}:
                continue
            code = file.read_text(encoding="utf-8")
            if file.suffix != ".py":
                code = "\n".join(line.strip() for line in templatize(code).splitlines())
            for _line, text, _comments, context in extract("python", io.BytesIO(code.encode()), KEYWORDS):
                found.add(text, context=context)
    return found


def untranslated(paths: Iterable[Path] = SOURCES) -> list[Message]:
    catalogue = compile_catalogue()

    def is_translated(message: Message) -> bool:
        known = catalogue.get(message.id, message.context)
        return bool(known and known.string and all(known.string))

    return [message for message in strings_in_use(paths) if message.id and not is_translated(message)]


if __name__ == "__main__":
    from django.conf import settings

    settings.configure()
    missing = Catalog("sv")
    for entry in untranslated([Path(name) for name in sys.argv[1:]] or SOURCES):
        missing.add(entry.id, context=entry.context)
    write_po(sys.stdout.buffer, missing, width=0, omit_header=True)
