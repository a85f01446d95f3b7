"""Writes a catalogue out: exports, and the dumps that the site offers."""

import gzip
import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import IO, cast

from marc2rdf import mapping
from marc2rdf.catalog.database import unpack
from marc2rdf.catalog.derivation import Derivation
from marc2rdf.catalog.links import Targets, path_of, resolved, targets_of
from marc2rdf.catalog.register import Resolver
from marc2rdf.catalog.results import Dump
from marc2rdf.catalog.view.snapshot import Snapshot
from marc2rdf.convert import LAYERS, Conversion, Converted, Document
from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.record import Record
from marc2rdf.workers import Workers, batched
from marc2rdf.writers import iso2709, marcxml
from marc2rdf.writers.rdf import MEDIA_TYPES

_DUMPS = {
    "catalog.nt.gz": ("nt", "application/n-triples"),
    "catalog.marcxml.gz": ("marcxml", "application/marcxml+xml"),
}
_LEFT_OUT = Text("Record {id} was left out. {reason}", "Se omitió el registro {id}. {reason}")


@dataclass(frozen=True)
class _Export:
    """The part that runs in the workers."""

    conversion: Conversion
    derive: Derivation

    def __call__(self, batch: list[tuple[bytes, Targets]]) -> tuple[list[Converted], list[Text]]:
        converted, failures = [], []
        for data, targets in batch:
            record = unpack(data)
            try:
                is_rdf = self.conversion.to in MEDIA_TYPES
                converted.append(self._triples(record, targets) if is_rdf else self._marc(record))
            except RecordError as error:
                failures.append(_LEFT_OUT.format(id=record.id, reason=error.text))
        return converted, failures

    def _marc(self, as_read: Record) -> Converted:
        if self.conversion.privacy:
            return self.conversion(as_read)
        return Converted((marcxml if self.conversion.to == "marcxml" else iso2709).record_bytes(as_read), [])

    def _triples(self, as_read: Record, targets: Targets) -> Converted:
        privacy, iris, whole = self.conversion.privacy, self.conversion.iris, as_read.tidied()
        record, withheld = privacy.public(whole) if privacy else (whole, 0)
        if record is None:
            return Converted(b"", [], withheld, suppressed=True)
        description = mapping.describe(record, iris)
        own, shared = b"", []
        if "marc" in self.conversion.layers:
            own = self.derive.tag_triples(record, description, self.derive.verdict(whole, record))
        if "bibframe" in self.conversion.layers:
            own += resolved(description.triples, targets, iris)
            entities = (
                [] if privacy else [each for each in description.entities if path_of(each) not in targets]
            )
            shared = [resolved(each.triples, targets, iris) for each in entities] + description.codes
        return Converted(own, shared, withheld)


class Exporting(Snapshot):
    def records(self) -> Iterator[Record]:
        """Every record as it was read, private data and suppressed records included."""
        return (unpack(data) for (data,) in self._db.execute("SELECT data FROM records ORDER BY n"))

    def export(
        self,
        output: IO[bytes],
        to: str,
        layers: tuple[str, ...] = LAYERS,
        include_private: bool = False,
        jobs: int = 1,
    ) -> tuple[Document, list[Text]]:
        """Gives the document's totals, and a message for each record that the format cannot hold."""
        conversion = Conversion(to, self.iris, layers, None if include_private else self._derive.privacy)
        document, problems = Document(conversion), list[Text]()
        document.write(self._converted(_Export(conversion, self._derive), Workers(jobs), problems), output)
        return document, problems

    def write_dumps(self, jobs: int = 1) -> list[Dump]:
        folder = self._folder / "dumps"
        folder.mkdir(exist_ok=True)
        sums = {}
        for name, (to, _) in _DUMPS.items():
            partial = folder / f".{name}.partial"
            with partial.open("wb") as file, gzip.GzipFile("", "wb", 4, file, mtime=0) as compressed:
                self.export(cast(IO[bytes], compressed), to, jobs=jobs)
            with partial.open("rb") as written:
                sums[name] = hashlib.file_digest(written, "sha256").hexdigest()
        (folder / "manifest.json").unlink(missing_ok=True)
        for name in _DUMPS:
            (folder / f".{name}.partial").replace(folder / name)
        (folder / "SHA256SUMS").write_text("".join(f"{digest}  {name}\n" for name, digest in sums.items()))
        created = datetime.now(UTC).isoformat(timespec="seconds")
        manifest = {"build": self.build, "generation": self.generation, "created": created, "sums": sums}
        (folder / "manifest.json").write_text(json.dumps(manifest))
        return self.dumps()

    def dumps(self) -> list[Dump]:
        """None from before a rebuild, which may have withheld more."""
        folder = self._folder / "dumps"
        try:
            manifest = json.loads((folder / "manifest.json").read_text())
            made = (datetime.fromisoformat(manifest["created"]), manifest["generation"])
            return [
                Dump(
                    name,
                    (folder / name).resolve(),
                    _DUMPS[name][1],
                    (folder / name).stat().st_size,
                    digest,
                    *made,
                )
                for name, digest in manifest["sums"].items()
                if manifest["build"] == self.build
            ]
        except (OSError, ValueError):
            return []

    def _converted(self, task: _Export, workers: Workers, problems: list[Text]) -> Iterator[Converted]:
        """Public records say what the graph does. Private ones also describe the entities that they use."""
        conversion = task.conversion
        with_entities = conversion.to in MEDIA_TYPES and "bibframe" in conversion.layers
        resolver = Resolver(self._db)

        def targets(n: int, data: bytes) -> Targets:
            if not with_entities:
                return {}
            if conversion.privacy:
                return targets_of(self._db, n)
            whole = unpack(data).tidied()
            return resolver.resolve(mapping.describe(whole, self.iris), whole.id_prefix, whole.id).targets

        rows = self._db.execute("SELECT n, data FROM records ORDER BY n")
        batches = batched((data, targets(n, data)) for n, data in rows)
        for converted, failures in workers.map(task, batches):
            problems += failures
            yield from converted
        if with_entities and conversion.privacy:
            for (triples,) in self._db.execute("SELECT triples FROM entities ORDER BY path"):
                yield Converted(triples.encode(), [])

    def triples_of(self, kind: str, identifier: str) -> str:
        """What the graph has for a record, or for the `entity` with this path; empty if it has nothing."""
        if kind == "entity":
            rows = self._db.execute("SELECT triples FROM entities WHERE path = ?", (identifier,))
            return "".join(triples for (triples,) in rows)
        query = "SELECT n, data FROM records r JOIN cards USING (n) WHERE r.kind = ? AND r.id = ?"
        row = self._db.execute(query, (kind, identifier)).fetchone()
        if not (derived := row and self._derive(unpack(row[1]))):
            return ""
        described = resolved(derived.description.triples, targets_of(self._db, row[0]), self.iris)
        return (derived.tag_triples + described).decode()

    def described(self, since: int | None = None) -> Iterator[tuple[str, str]]:
        """The arguments of `triples_of` for all that is published, or all that changed since."""
        if since is not None:
            return self._db.execute("SELECT kind, id FROM touched WHERE generation > ?", (since,))
        return self._db.execute("SELECT kind, id FROM cards UNION ALL SELECT 'entity', path FROM entities")
