"""Reading a request's body, within limits."""

import json
import re
from collections import Counter
from typing import Any, NoReturn

from django.utils.translation import gettext as _
from rest_framework import parsers

from issuers.api.kit.errors import ApiError
from issuers.base.limits import MAX_NESTING, MAX_UPLOAD_BYTES, MEGABYTE

MAX_JSON_BYTES = 2 * MEGABYTE
MAX_NUMBER_LENGTH = 40
FORM_OVERHEAD_BYTES = 64 * 1024
UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class JsonParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        _require_at_most(parser_context["request"], MAX_JSON_BYTES)
        try:
            data = json.loads(
                stream.read().decode("utf-8-sig"),
                object_pairs_hook=_without_repeats,
                parse_int=_whole_number,
                parse_constant=_not_json,
            )
        except RecursionError:
            _too_deep()
        except ValueError as error:
            _not_json(str(error))
        _check(data)
        return data


class UploadParser(parsers.MultiPartParser):
    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        _require_at_most(parser_context["request"], MAX_UPLOAD_BYTES, FORM_OVERHEAD_BYTES)
        sent = super().parse(stream, media_type, parser_context)
        parts = (*sent.data.lists(), *sent.files.lists())
        _without_repeats([(key, value) for key, values in parts for value in values])
        return sent


def _require_at_most(request: Any, limit: int, margin: int = 0) -> None:
    if int(request.META["CONTENT_LENGTH"]) > limit + margin:
        text = _("The limit is %(limit)s MB.") % {"limit": limit // MEGABYTE}
        raise ApiError("too_large", [(None, text)])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(data := dict(pairs)) < len(pairs):
        ((key, _count),) = Counter(key for key, _value in pairs).most_common(1)
        _malformed(_("The key %(key)s stands more than once.") % {"key": json.dumps(key[:60])})
    return data


def _whole_number(text: str) -> int:
    if len(text) > MAX_NUMBER_LENGTH:
        _malformed(_("The figure has too many digits."))
    return int(text)


def _check(value: Any, depth: int = 1) -> None:
    if isinstance(value, str):
        if UNSTORABLE.search(value):
            _malformed(_("A text holds a null character, or half of a surrogate pair."))
    elif isinstance(value, dict | list):
        if depth > MAX_NESTING:
            _too_deep()
        for inner in (*value, *value.values()) if isinstance(value, dict) else value:
            _check(inner, depth + 1)


def _too_deep() -> NoReturn:
    _malformed(_("Values may lie at most %(limit)s levels inside one another.") % {"limit": MAX_NESTING})


def _not_json(error: str) -> NoReturn:
    _malformed(_("It is not JSON in UTF-8: %(error)s") % {"error": error[:200]})


def _malformed(sentence: str) -> NoReturn:
    raise ApiError("malformed", [(None, sentence)]) from None
