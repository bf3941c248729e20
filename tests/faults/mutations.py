"""Ways to damage a file: blindly, or with enough regard for its structure to get past the first check."""

import io
import json
import re
import tomllib
import zipfile
from contextlib import suppress
from copy import deepcopy
from datetime import date, datetime, time
from xml.etree import ElementTree

import tomli_w

from tests.issuers.readers.files import archive

NUMBERS = [
    *["0", "00", "1", "-1", "-0", "2", "13", "32", "100", "101", "366", "65536", "4294967296", "0,0", "0.00"],
    *["9" * 15, "9" * 19, "9" * 39, "9" * 400, "9" * 5000, "0." + "0" * 30 + "1", "1,000", "1.000", "1 00"],
    *["1e5", "1E+400", "1e-400", "1e99999999", "1/0", "0/0", "1/3", "NaN", "inf", "1_0", "0x10", "+1", "(5)"],
    *["²", "½", "٣", "１２", "①", "−5", ".", ",", "1.", ",5", "5 %", ""],
]
DAYS = [
    *["0000-00-00", "0001-01-01", "1949-12-31", "1950-01-01", "2099-12-31", "2100-01-01", "9999-12-31"],
    *["2025-02-29", "2024-02-29", "2024-12-24", "2025-13-01", "01/02/03", "31 feb 2025", "45000", "20250631"],
    *["2024-03-04T25:61:00", "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-14:00", "2025-W01-1", ""],
]
WORDS = [
    *[
        "",
        " ",
        "\0",
        "\t",
        "\r",
        "\n",
        "\f",
        "\x1b[2J",
        "\x85",
        "\u2028",
        "\u202e",
        "\ufeff",
        "\uffff",
        "\xa0",
    ],
    *['"', "'", ";", ",", "|", "<", "&", "&#0;", "&#xD800;", "\\ud800", "\\u0000", "_xD800_", "\\", "/", "("],
    *["%s", "%(name)s", "{0}", "{", "=1+1", "#N/A", "İ", "ß", "ǆ", "e\u0301", "😀", "x" * 300, "x" * 3000],
    *["Summa", "Totalt", "noll", "hundra", "miljoner", "§", "null", "sep=", "@", "a@b", "XXX"],
]
VALUES = [
    *[0, 1, -1, 2, 366, 10**15, 10**30, 1.5, 1e308, True, False, [], [[]], [{}], {}, {"1": "1"}, [1, "a"]],
    *[date.min, date.max, date(1950, 1, 1), date(2099, 12, 31), datetime.min, time.min],  # noqa: DTZ901
]
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850", "cp1250", "utf-7"]
EDGES = [b"\0", b"\xff", b"\0\0\0\0", b"\xff\xff", b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f", b"\0\0\0\x10"]


def mutate(random, content):
    for _ in range(random.choice([1, 1, 1, 2, 2, 3, 6])):
        content = _once(random, content)
    return content


def _once(random, content):
    if random.random() < 0.85:
        # Earlier damage may have left too little of the structure.
        with suppress(ValueError, TypeError, SyntaxError, LookupError):
            return _by_structure(random, content)
    return _by_bytes(random, content)


def _by_structure(random, content):
    if content.startswith(b"PK"):
        return _in_a_part(random, content)
    if content.startswith(b"\xd0\xcf"):
        at, edge = (
            random.choice([m.start() for m in re.finditer(rb"[^\0\xff]", content)]),
            random.choice(EDGES),
        )
        at += random.randrange(4)
        return content[:at] + edge + content[at + len(edge) :]
    if content.startswith((b"%PDF", b"01BGMAX")) and random.random() < 0.7:
        return _in_place(random, content)
    text = content.decode("latin-1" if content.startswith(b"01BGMAX") else "utf-8")
    if random.random() < 0.05:
        return text.encode(random.choice(ENCODINGS), "replace")
    ways = [_a_token, _a_token, _a_token, _a_line]
    if text.startswith("<"):
        ways += [_an_element] * 3
    elif text.startswith(("{", "[")) or "[terms]" in text:
        ways += [_a_value] * 6
    return random.choice(ways)(random, text).encode()


def _by_bytes(random, content):
    at = random.randrange(len(content) + 1)
    head, tail, length = content[:at], content[at:], random.choice([1, 1, 2, 8, 80])
    return random.choice(
        [
            head,
            tail,
            head + tail[length:],
            head + tail[:length] * random.choice([1, 50]) + tail,
            head + random.randbytes(length) + tail,
            head + random.randbytes(length) + tail[length:],
            head + random.choice(EDGES) + tail[1:],
        ]
    )


def _in_place(random, content):
    """For formats where nothing may move."""
    start, end = random.choice([found.span() for found in re.finditer(rb"[0-9]{1,8}| {4}", content)])
    filling = random.choice([b"0", b"9", b"1", b" ", b"-", b"\xb2", b"\0", b"12", b"21", b"20"])
    return content[:start] + (filling * 8)[: end - start] + content[end:]


def _in_a_part(random, content):
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as packed:
            parts = {name: packed.read(name) for name in packed.namelist()}
    except Exception as error:
        raise ValueError from error
    weights = [10 if re.search("sheet1|Strings|content|word/", name) else 1 for name in parts]
    (name,) = random.choices(list(parts), weights)
    part = parts.pop(name)
    return archive(parts if random.random() < 0.03 else parts | {name: _once(random, part)})


def _a_token(random, text):
    pattern, others = random.choice(
        [(r"\d+(?:[ .,]\d+)*", NUMBERS), (r"\d+", NUMBERS), (r"\d{4}-\d\d-\d\d", DAYS), (r"\w+|\W", WORDS)]
    )
    found = list(re.finditer(pattern, text)) or list(re.finditer(r"\w+", text))
    old, new = random.choice(found), random.choice(random.choice([others, others, [m[0] for m in found]]))
    if random.random() < 0.15 and len(new) < 50:
        return text.replace(old[0], new)
    return text[: old.start()] + new + text[old.end() :]


def _a_line(random, text):
    lines = text.splitlines(keepends=True)
    at, other = random.randrange(len(lines)), random.choice(lines)
    lines[at : at + 1] = random.choice([[], [other], [other, lines[at]], [lines[at].rstrip()], ["\n"]])
    return "".join(lines)


def _an_element(random, text):
    # Parsed without namespaces, so that it is written back with the prefixes that it had.
    root = ElementTree.fromstring(re.sub(r"<\?.*?\?>", "", text).replace(":", "··").replace("xmlns", "_ns_"))
    parent, element = random.choice([(parent, child) for parent in root.iter() for child in parent])
    match random.randrange(6):
        case 0:
            parent.remove(element)
        case 1:
            parent.append(element)
        case 2:
            element.tag = random.choice(list(root.iter())).tag
        case 3:
            element.clear()
        case 4 if element.attrib:
            element.set(random.choice(list(element.attrib)), random.choice(NUMBERS + WORDS))
        case _:
            element.text = random.choice(NUMBERS + DAYS + WORDS)
    return ElementTree.tostring(root, "unicode").replace("··", ":").replace("_ns_", "xmlns")


def _a_value(random, text):
    is_toml = "[terms]" in text
    root = tomllib.loads(text) if is_toml else json.loads(text)
    places = list(_places(root))
    parent, key = random.choice(places)
    alike = [each[name] for each, name in places if type(each[name]) is type(parent[key])]
    if random.random() < 0.15:
        del parent[key]
    else:
        others = random.choice([VALUES, NUMBERS if isinstance(parent[key], str) else VALUES, alike, WORDS])
        parent[key] = deepcopy(random.choice(others))
    return tomli_w.dumps(root) if is_toml else json.dumps(root, default=str)


def _places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from _places(value[key])
