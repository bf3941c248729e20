"""How a later app adds to an earlier one's pages, without the earlier one knowing of it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from issuers.models import Company, User


@dataclass(frozen=True)
class Section:
    template: str
    context: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Task:
    """Something on the home page that needs the user now, with the button that deals with it."""

    company: Company
    title: Any
    detail: Any
    button: Any
    url: str
    icon: str = "edit_note"
    tone: str = "waiting"
    due: date | None = None


Builder = TypeVar("Builder", bound=Callable[[Any], Section | None])
Source = TypeVar("Source", bound=Callable[[User], Iterable[Task]])

_builders: dict[str, list[tuple[int, Callable[[Any], Section | None]]]] = defaultdict(list)
_sources: list[Callable[[User], Iterable[Task]]] = []


def section(slot: str, position: int = 0) -> Callable[[Builder], Builder]:
    """The function gets the page, and returns what to show in its slot."""

    def register(builder: Builder) -> Builder:
        _builders[slot].append((position, builder))
        _builders[slot].sort(key=lambda entry: entry[0])
        return builder

    return register


def sections_for(slot: str, page: object) -> list[Section]:
    return [built for _position, builder in _builders[slot] if (built := builder(page))]


def task_source(source: Source) -> Source:
    _sources.append(source)
    return source


def tasks_for(user: User) -> list[Task]:
    tasks = [task for source in _sources for task in source(user)]
    return sorted(tasks, key=lambda task: (task.tone != "bad", task.due or date.max))
