"""Turns stored records into what the index enters and withdraws. It runs in the workers."""

import marshal
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from marc2rdf.catalog.database import unpack
from marc2rdf.catalog.derivation import Derivation, Derived, Facet
from marc2rdf.catalog.links import path_of
from marc2rdf.catalog.naming import Names, names_of, numbers_meant
from marc2rdf.catalog.words import facet_token, sort_key, with_plain_forms
from marc2rdf.language import Text
from marc2rdf.mapping.description import Description
from marc2rdf.privacy import is_suppressed
from marc2rdf.record import Kind, Record


class Pending(NamedTuple):
    """A record as the derived data has it, and as it is now. Either may be absent."""

    kind: Kind
    id: str
    old_n: int | None
    old_data: bytes | None
    n: int | None
    data: bytes | None

    @property
    def is_edit(self) -> bool:
        """Otherwise only its links may have changed."""
        return self.data != self.old_data


class Listed(NamedTuple):
    """What lists and search need of a record. `roles` has the path of each entity, and how it is used."""

    card: tuple[str | int | None, ...]
    year: int
    facets: list[Facet]
    facet_tokens: str
    titles: str
    names: list[str]
    words: str
    roles: list[tuple[str, tuple[str, ...]]]
    wanted: set[str]


class Entry(NamedTuple):
    """`listed` stays marshalled until it is needed, at the end of the load."""

    n: int
    listed: bytes
    prefix: str
    description: Description
    tag_triples: bytes


class Revision(NamedTuple):
    kind: Kind
    id: str
    old: Entry | None
    new: Entry | None
    is_edit: bool


@dataclass
class Revisions:
    """Those of one batch, with what they add to the catalogue's counts."""

    items: list[Revision] = field(default_factory=list)
    counts: Counter[Facet] = field(default_factory=Counter)
    advice: dict[str, Text] = field(default_factory=dict)
    failures: list[tuple[str, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Entries:
    derive: Derivation

    def names(self, as_read: Record) -> Names:
        """A suppressed record has none."""
        if as_read.kind != "authority":
            return Names(frozenset()) if is_suppressed(as_read) else names_of(as_read, self.derive.iris)
        record = self.derive.privacy.public(as_read.tidied()).record
        return names_of(record, self.derive.iris) if record else Names(frozenset())

    def stored_names(self, rows: list[tuple[int, str, bytes]]) -> list[tuple[int, str, Names]]:
        return [(n, identifier, self.names(unpack(data))) for n, identifier, data in rows]

    def revisions(self, batch: list[Pending]) -> Revisions:
        made, elements = Revisions(), {"bibliographic": Counter[str](), "authority": Counter[str]()}
        now = self._derived([(each.id, each.data) for each in batch], made.failures)
        earlier = self._derived([(each.id, each.old_data if each.is_edit else None) for each in batch], [])
        for each, after, edited in zip(batch, now, earlier, strict=True):
            before = edited if each.is_edit else after
            if after:
                made.counts.update(after.facets + after.counted)
                elements[each.kind].update(after.elements)
                made.advice |= after.advice
            if before:
                made.counts.subtract(before.facets + before.counted)
                elements[each.kind].subtract(before.elements)
            old = _entry(each.old_n, before) if before and each.old_n else None
            new = _entry(each.n, after) if after and each.n else None
            made.items.append(Revision(each.kind, each.id, old, new, each.is_edit))
        for kind, name in ("bibliographic", "tags bib"), ("authority", "tags auth"):
            made.counts.update({(name, element): count for element, count in elements[kind].items()})
        return made

    def _derived(
        self, stored: list[tuple[str, bytes | None]], failures: list[tuple[str, str]]
    ) -> list[Derived | None]:
        """For each id and its data, if it has any."""
        try:
            derived = iter(self.derive.each(unpack(data) for _, data in stored if data))
            return [next(derived) if data else None for _, data in stored]
        except (OSError, MemoryError):
            raise
        except Exception as error:  # A fault of ours on one record must not cost the library the others.
            if len(stored) > 1:
                return [self._derived([each], failures)[0] for each in stored]
            failures.append((stored[0][0], repr(error)))
            return [None]


def _entry(n: int, derived: Derived) -> Entry:
    card, description = derived.card, derived.description
    listed = Listed(
        (*card[:7], " ".join(card.languages), card.level, sort_key(derived.filing_title)),
        card.year or 0,
        [facet for facet in derived.facets if not facet[0].startswith(("rule", "kind"))],
        " ".join([facet_token(*facet) for facet in derived.facets]),
        with_plain_forms(derived.titles),
        [entity.label for entity in description.entities if entity.kind == "agent"],
        with_plain_forms(derived.words),
        [(path_of(entity), entity.roles) for entity in description.entities],
        _wanted(description, derived.prefix),
    )
    linked = Description(description.triples, description.entities, [], None, description.citations)
    return Entry(n, marshal.dumps(tuple(listed)), derived.prefix, linked, derived.tag_triples)


def _wanted(description: Description, prefix: str) -> set[str]:
    """The numbers whose arrival or departure would change the record's links."""
    numbers = [
        numbers_meant("authority", link, prefix) for each in description.entities for link in each.links
    ]
    numbers += [
        numbers_meant("bibliographic", w, prefix) for each in description.citations for w in each.numbers
    ]
    return {number for meant in numbers for number in meant}
