"""Forms of terms to start a series from: one TOML file each, named by its slug."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from issuers.base.languages import in_active_language
from warrants.rules.terms import Terms


@dataclass(frozen=True)
class Preset:
    """`title` and `description` follow the active language. Name, dates and strike are examples."""

    slug: str
    titles: dict[str, str]
    descriptions: dict[str, str]
    terms: Terms

    @property
    def title(self) -> str:
        return in_active_language(self.titles)

    @property
    def description(self) -> str:
        return in_active_language(self.descriptions)


@cache
def all_presets() -> dict[str, Preset]:
    presets = {}
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            slug = file.name.removesuffix(".toml")
            data = tomllib.loads(file.read_text(encoding="utf-8"))
            presets[slug] = Preset(slug, data["title"], data["description"], Terms.parse(data["terms"]))
    return presets
