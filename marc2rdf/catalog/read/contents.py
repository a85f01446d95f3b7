"""Reads all that a catalogue holds, for exports, reports and `push`."""

from collections.abc import Iterator
from functools import cached_property

from marc2rdf.catalog.catalog_record import catalog_record, stored_links
from marc2rdf.catalog.read.snapshot import Snapshot
from marc2rdf.catalog.stored import StoredRecord
from marc2rdf.linking.index import LinkIndex
from marc2rdf.linking.links import Links
from marc2rdf.linking.passes import Linker
from marc2rdf.marc.record import Record
from marc2rdf.pipeline.publish import publish


class Contents(Snapshot):
    def records(self) -> Iterator[Record]:
        """Yield every record as it was read, private data and suppressed records included."""
        return (stored.prepared(None).marc for stored in self.record_table)

    def links(self, stored: StoredRecord) -> Links:
        """Return the links that a record has in the graph."""
        return stored_links(self._db, stored.n)

    def private_links(self, stored: StoredRecord) -> Links:
        """Return the links that a record would have with nothing withheld."""
        whole = stored.prepared(None).whole
        description = publish(whole, self.configuration, ("bibframe",)).description
        return self._linker.links(whole.id, whole.id_prefix, description)

    def all_entity_triples(self) -> Iterator[bytes]:
        return (triples for (triples,) in self._db.execute("SELECT triples FROM entities ORDER BY path"))

    def triples_of(self, kind: str, identifier: str) -> str:
        """Return what the graph has for a record, or for the `entity` with this path; it may be nothing."""
        if kind == "entity":
            return self.entity_triples(identifier).decode()
        stored = self.public_stored("authority" if kind == "authority" else "bibliographic", identifier)
        made = stored and catalog_record(stored.prepared(self.configuration.privacy), self.configuration)
        if not stored or not made:
            return ""
        return (
            made.tag_triples + self.links(stored).apply(made.published.description.triples, self.iris)
        ).decode()

    def described(self, since: int | None = None) -> Iterator[tuple[str, str]]:
        """Yield the arguments of `triples_of`: for everything, or for what changed after a generation."""
        if since is not None:
            return self._db.execute("SELECT kind, id FROM touched WHERE generation > ?", (since,))
        return self._db.execute("SELECT kind, id FROM cards UNION ALL SELECT 'entity', path FROM entities")

    @cached_property
    def _linker(self) -> Linker:
        return Linker(LinkIndex(self._db))
