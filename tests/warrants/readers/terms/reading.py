"""Reading a few clauses as if they stood in a terms document."""

from warrants.readers.terms.reader import read_terms

OPENING = (
    "Villkor för teckningsoptioner i Provbolaget AB\n\n"
    "1 Definitioner\n\n"
    "Med innehavare menas den som äger en teckningsoption."
)


def document(*paragraphs):
    return "\n\n".join([OPENING, *paragraphs])


def values_of(content):
    reading = read_terms(content if isinstance(content, bytes) else content.encode())
    return {key: found.value for key, found in reading.evidence.items() if found.value is not None}


def values(*paragraphs):
    return values_of(document("2 Bestämmelser", *paragraphs))


def under(prefix, found):
    return {key.removeprefix(prefix): value for key, value in found.items() if key.startswith(prefix)}


def warnings(*paragraphs):
    return read_terms(document(*paragraphs).encode()).warnings["en"]
