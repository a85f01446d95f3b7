"""What rules are written with: the things they say, and the register of which rule reads which tag."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from marc2rdf.language import Text
from marc2rdf.mapping.description import EntityKind
from marc2rdf.mapping.punctuation import each, joined
from marc2rdf.record import Field, Record

WORK, INSTANCE = "work", "instance"


class Link(NamedTuple):
    """Somebody else's IRI, or a class as a CURIE."""

    iri: str


class Code(NamedTuple):
    """A value of a code list at id.loc.gov, such as `languages/spa`. Its label is said once."""

    path: str
    label: Text | None = None


class Typed(NamedTuple):
    text: str
    datatype: str


class Part(NamedTuple):
    """A piece of a description, such as a title. Its IRI comes from its content."""

    types: str
    properties: "dict[str, Value]"


class Heading(NamedTuple):
    """Something that records share. `roles` say how this record uses it."""

    kind: EntityKind
    key: str
    types: str
    label: str
    properties: "dict[str, Value]"
    roles: tuple[str, ...] = ()
    links: tuple[str, ...] = ()


# Several values go in a list; any that is empty is left out.
Value = str | Link | Code | Typed | Part | Heading | list[Any] | None
Statement = tuple[str, str, Value]
Rule = Callable[[Field, Record], Iterable[Statement]]

RULES: defaultdict[str, list[Rule]] = defaultdict(list)


def part(types: str, /, **properties: Value) -> Part:
    """Names are BIBFRAME's, but for `label`, `value`, `type`, and those that start `bflc_` or `m_`."""
    return Part(types, properties)


def rule(tags: str) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        for tag in tags.split():
            RULES[tag].append(function)
        return function

    return register


def text(spec: str, on: str, name: str, types: str = "", *, apart: bool = False, **more: Value) -> None:
    """An easy rule: `250ab` joined, or `apart`, is a literal, or else the label of a part of these types."""

    def say(field: Field, _: Record) -> Iterator[Statement]:
        for value in each(field, spec[3:]) if apart else [joined(field, spec[3:])]:
            if value:
                yield on, name, part(types, label=value, **more) if types else value

    RULES[spec[:3]].append(say)
