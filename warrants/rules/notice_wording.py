"""The secretary's own wording: placeholders for the record's figures, and the finished text."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from issuers.base.languages import in_every_language
from warrants.rules.notices import FACT_LABELS, PLACEHOLDERS, Content

PARTS = {"subject": 200, "text": 10_000, "summary": 10_000}  # with the most characters of each
Text = dict[str, Any]  # what `Wording.finished` gives, and a sent notice keeps

_PLACEHOLDER = re.compile(r"\{([^{}\n]*)\}")
_FIGURE = re.compile(r"\d{4}-\d\d-\d\d|\d+(?:[ \N{NO-BREAK SPACE}]\d{3}\b)*(?:[.,/]\d+)?")
_AMOUNTS = ("strike", "strike_before", "ratio", "ratio_before", "floor", "cap", "average", "issue_price")
_SHORTEST_TELLING_FIGURE = 4  # "16,00" can only be the strike, but "2" may be anything


def plain(text: str) -> str:
    """Without control characters, or marks that turn the direction of what follows. Lines are kept."""
    lines = unicodedata.normalize("NFC", text).splitlines()
    cleaned = (re.sub(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", line).strip() for line in lines)
    return re.sub(r"\n{3,}", "\n\n", "\n".join(cleaned)).strip()


def one_line(text: str) -> str:
    return re.sub(r"[ \n]+", " ", text if text.isprintable() else plain(text)).strip()


def as_stored(typed: str) -> str:
    """Placeholders are typed by their labels, in either language, and stored by their keys."""
    labels = in_every_language(lambda: {str(label).casefold(): key for key, label in FACT_LABELS.items()})
    keys = {label: PLACEHOLDERS[key] for each in labels.values() for label, key in each.items()}
    return _PLACEHOLDER.sub(lambda found: keys.get(found[1].strip().casefold(), found[0]), plain(typed))


def as_typed(stored: str) -> str:
    return _PLACEHOLDER.sub(lambda found: f"{{{FACT_LABELS.get(found[1], found[1])}}}", stored)


@dataclass(frozen=True)
class Wording:
    """One language's content, with whatever parts the secretary has written herself."""

    content: Content
    own: Mapping[str, str]
    company: str
    series: str

    @property
    def values(self) -> dict[str, str]:
        facts = {"company": self.company, "series": self.series, **self.content.facts}
        return {key: one_line(str(value)) for key, value in facts.items() if value}

    @property
    def parts(self) -> dict[str, str]:
        standard = {"subject": self.content.subject, "text": self.content.text}
        if self.content.summary_heading:
            standard["summary"] = ""
        return {name: self.own.get(name) or text for name, text in standard.items()}

    def faults(self, part: str) -> list[str]:
        """Placeholders with nothing to fill them, and figures that the record holds but that were typed."""
        text, values = self.own.get(part, ""), self.values
        found = [
            _("%(placeholder)s is not one of this notice's figures. Choose one from the list.")
            % {"placeholder": as_typed(f"{{{key}}}")}
            for key in _PLACEHOLDER.findall(text)
            if key not in values
        ]
        recorded = {
            _bare(leading[0]): key
            for key, value in reversed(values.items())
            if key not in ("company", "series", "clause", "send_to")
            if (leading := _FIGURE.match(value) if key in _AMOUNTS else _FIGURE.fullmatch(value))
        }
        for figure in self._figures_in(text):
            if len(figure) >= _SHORTEST_TELLING_FIGURE and (key := recorded.get(_bare(figure))):
                problem = _("Write %(placeholder)s instead of %(figure)s, so that it follows the record.")
                found.append(problem % {"placeholder": as_typed(PLACEHOLDERS[key]), "figure": figure})
        return list(dict.fromkeys(found))

    def typed_figures(self) -> list[str]:
        """Those that no record vouches for, such as the exchange ratio in a merger plan."""
        return [figure for part in self.parts for figure in self._figures_in(self.own.get(part, ""))]

    def finished(self) -> Text:
        """It holds nothing about any holder. `words` go around a holder's own figures."""
        values = self.values
        parts = {
            name: _PLACEHOLDER.sub(lambda found: values.get(found[1], as_typed(found[0])), text)
            for name, text in self.parts.items()
        }
        rows = [(str(FACT_LABELS[key]), values[key]) for key in self.content.facts if key in values]
        return {
            "language": get_language(),
            "subject": one_line(parts["subject"]),
            "text": parts["text"],
            "summary_heading": self.content.summary_heading,
            "summary": parts.get("summary", ""),
            "facts": [[label, value] for label, value in (*self.content.more_facts, *rows)],
            "statements": [plain(statement) for statement in self.content.statements if statement],
            "words": {
                "heading": _("Notice to warrant holders"),
                "own": pgettext("notice", "Your holding"),
                "warrants": pgettext("notice", "Number of warrants"),
                "shares": _("Shares that they give"),
                "payment": _("To pay, if you use them all"),
                "deemed": _("Shares that you are deemed to own"),
                "pledge": pgettext("notice", "Your pledge"),
                "pledgor": pgettext("notice", "Pledged by"),
                "nominee": _("You are registered as a nominee. Please pass this on to those you hold for."),
                "pledgee": _("You get this notice because warrants in the series are pledged to you."),
                "attached": _("The notice is also attached as a PDF."),
            },
        }

    def _figures_in(self, text: str) -> list[str]:
        for name in (self.series, self.company):
            text = text.replace(name, " ")
        return _FIGURE.findall(_PLACEHOLDER.sub(" ", text))


def _bare(figure: str) -> str:
    return re.sub(r"\s", "", figure).replace(",", ".")
