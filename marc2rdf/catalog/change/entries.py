"""Turns stored records into what the index enters and withdraws. It runs in the workers."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from marc2rdf.catalog.database import unpack
from marc2rdf.catalog.derivation import Derivation, Derived, Facet
from marc2rdf.catalog.naming import Names, names_of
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


class Entry(NamedTuple):
    n: int
    card: tuple[str | int | None, ...]
    year: int
    listed_facets: list[Facet]
    facet_tokens: str
    titles: str
    words: str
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
            derived = iter(self.derive.each([unpack(data) for _, data in stored if data]))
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
    row = (*card[:7], " ".join(card.languages), card.level, sort_key(derived.filing_title))
    return Entry(
        n,
        row,
        card.year or 0,
        [facet for facet in derived.facets if not facet[0].startswith(("rule", "kind"))],
        " ".join([facet_token(*facet) for facet in derived.facets]),
        with_plain_forms(derived.titles),
        with_plain_forms(derived.words),
        derived.prefix,
        Description(description.triples, description.entities, [], None, description.citations),
        derived.tag_triples,
    )
