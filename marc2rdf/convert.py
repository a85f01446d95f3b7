"""Converts records one by one, with no catalogue, and writes them as one document."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from marc2rdf.errors import SettingsError
from marc2rdf.iris import EXTERNAL_PREFIXES, Iris
from marc2rdf.language import Text, number
from marc2rdf.mapping import describe, unmapped
from marc2rdf.mapping.tag_layer import tag_layer
from marc2rdf.privacy import Privacy
from marc2rdf.record import Record
from marc2rdf.writers import iso2709, marcxml
from marc2rdf.writers.rdf import MEDIA_TYPES, write_rdf

LAYERS = ("bibframe", "marc")
_SAME_AS = f"<{EXTERNAL_PREFIXES['owl']}sameAs>"
# Past this many, shared descriptions may be said again: harmless in RDF, and memory stays flat.
_SHARED_REMEMBERED = 500_000
_WITHHELD = Text(
    "Withheld: {fields} fields, and {records} suppressed records. --include-private keeps them.",
    "Campos reservados: {fields}; registros suprimidos: {records}. --include-private los conserva.",
)
_UNKNOWN_LAYERS = Text(
    "The layers are bibframe and marc, not {layers!r}.", "Las capas son bibframe y marc, no {layers!r}."
)


class Converted(NamedTuple):
    """One record's own bytes, and the N-Triples that other records may give too."""

    own: bytes
    shared: list[bytes]
    withheld: int = 0
    suppressed: bool = False
    unmapped: tuple[str, ...] = ()


@dataclass(frozen=True)
class Conversion:
    """The task that converts one record. With no `privacy`, nothing is withheld."""

    to: str
    iris: Iris
    layers: tuple[str, ...] = LAYERS
    privacy: Privacy | None = field(default_factory=Privacy)
    list_unmapped: bool = False

    def __post_init__(self) -> None:
        if not self.layers or not set(self.layers) <= set(LAYERS):
            raise SettingsError(_UNKNOWN_LAYERS.format(layers=",".join(self.layers)))

    def __call__(self, as_read: Record) -> Converted:
        tidy = as_read.tidied()
        record, withheld = self.privacy.public(tidy) if self.privacy else (tidy, 0)
        if record is None:
            return Converted(b"", [], withheld, suppressed=True)
        if self.to in MEDIA_TYPES:
            own, shared = self._triples(record)
        else:
            own, shared = (marcxml if self.to == "marcxml" else iso2709).record_bytes(record), []
        return Converted(own, shared, withheld, False, tuple(unmapped(record)) if self.list_unmapped else ())

    def _triples(self, record: Record) -> tuple[bytes, list[bytes]]:
        own, shared, describes = b"", [], None
        if "bibframe" in self.layers:
            description = describe(record, self.iris)
            own = description.triples
            shared = [entity.triples for entity in description.entities] + description.codes
            if authority := description.authority:
                entity = authority.entity
                describes = self.iris.entity(entity.kind, entity.key)
                if key := authority.heading_key:
                    own += f"<{describes}> {_SAME_AS} <{self.iris.entity(entity.kind, key)}> .\n".encode()
        if "marc" in self.layers:
            own += tag_layer(record, self.iris, describes)
        return own, shared


@dataclass
class Document:
    """Writes converted records in order, says shared things once, and counts what was left out."""

    conversion: Conversion
    withheld: int = 0
    suppressed: int = 0
    unmapped: Counter[str] = field(default_factory=Counter)

    def write(self, records: Iterable[Converted], output: IO[bytes]) -> None:
        chunks = self._chunks(records)
        if self.conversion.to in MEDIA_TYPES:
            write_rdf(chunks, self.conversion.to, output, self.conversion.iris)
        elif self.conversion.to == "marcxml":
            output.write(marcxml.HEADER)
            output.writelines(chunks)
            output.write(marcxml.FOOTER)
        else:
            output.writelines(chunks)

    def notes(self) -> list[Text]:
        withheld = _WITHHELD.format(fields=number(self.withheld), records=number(self.suppressed))
        return [withheld] if self.conversion.privacy else []

    def _chunks(self, records: Iterable[Converted]) -> Iterator[bytes]:
        said: set[int] = set()
        for record in records:
            self.withheld += record.withheld
            self.suppressed += record.suppressed
            if record.unmapped:
                self.unmapped.update(record.unmapped)
            yield record.own
            # Bytes remember their hash, and most of these are the very objects of earlier records.
            if new := [text for text in record.shared if hash(text) not in said]:
                said.update(map(hash, new))
                yield b"".join(dict.fromkeys(new))
                if len(said) > _SHARED_REMEMBERED:
                    said.clear()
