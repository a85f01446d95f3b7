"""The things that a rule can say."""

from typing import Any, NamedTuple

from marc2rdf.language import Text
from marc2rdf.mapping.description import EntityKind

# Stand-ins for IRIs, filled in last, so that what a field says is the same in every record that has it.
INSTANCE, WORK, BASE = "\x00", "\x01", "\x02"
ADMIN = f"{INSTANCE}#admin"
ENTITY = "entity"


class Link(NamedTuple):
    """An IRI."""

    iri: str


class Term(NamedTuple):
    """A class, named as in `part`."""

    name: str


class Code(NamedTuple):
    """A value of a code list at id.loc.gov, such as `languages/spa`: its IRI in brackets, and its labels."""

    path: str
    term: str
    labels: bytes


class Typed(NamedTuple):
    text: str
    datatype: str


class Part(NamedTuple):
    """A piece of a description, such as a title. Its IRI comes from its content; if empty, it is left out."""

    types: str
    properties: "dict[str, Value]"


class Cited(NamedTuple):
    """A work as a linking entry describes it. In a catalogue, the record that a number names replaces it."""

    work: Part
    tag: str
    numbers: tuple[str, ...]


class Heading(NamedTuple):
    """Something that records share. `roles` say how this record uses it; `links` are its $0 and $9."""

    kind: EntityKind
    key: str
    types: str
    label: str
    properties: "dict[str, Value]"
    roles: tuple[str, ...] = ()
    links: tuple[str, ...] = ()


# Several values go in a list; any that is empty is left out. A Text is a literal in each language.
Value = str | Text | Link | Term | Code | Typed | Part | Cited | Heading | list[Any] | None
Statement = tuple[str, str, Value]


def part(types: str, /, **properties: Value) -> Part:
    """Names are BIBFRAME's, but for `label`, `value`, `type`, and those with a prefix: `bflc_nonSortNum`."""
    return tuple.__new__(Part, (types, properties))


def labelled(types: str, texts: str | list[str], /, **more: Value) -> list[Part]:
    """A part for each text, which is its label."""
    if isinstance(texts, str):
        return [part(types, label=texts, **more)] if texts else []
    return [part(types, label=text, **more) for text in texts] if texts else []
