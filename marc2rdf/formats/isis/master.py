"""A CDS/ISIS master file, read through its cross-reference file, which says where each record now is."""

import struct
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from marc2rdf.errors import InputError
from marc2rdf.formats.containers.splitting import MAX_RECORD_BYTES
from marc2rdf.formats.isis.companions import beside
from marc2rdf.formats.isis.parsing import DAMAGED, MFN_PREFIX, IsisFormat, IsisParser, IsisRecord, make_parser
from marc2rdf.formats.reader import FileStart, Raw, Reader
from marc2rdf.i18n import Text

_BLOCK = 512
_POINTERS_IN_BLOCK = 127
_DELETED = b"\1\0"
_NO_XRF = Text(
    "a CDS/ISIS master must be an uncompressed file, with its .xrf file beside it.",
    "un archivo maestro de CDS/ISIS debe estar sin comprimir y tener al lado su archivo .xrf.",
)
_SHORT_XRF = Text("its .xrf file is cut short.", "su archivo .xrf está truncado.")
_OTHER_XRF = Text(
    "its .xrf file points to no records: it is damaged, or belongs to another database.",
    "su archivo .xrf no apunta a ningún registro: está dañado o pertenece a otra base.",
)


class _Layout(NamedTuple):
    """The leader is MFN, length, base, number of fields and status; an entry is tag, start and length."""

    leader: str
    entry: str

    @property
    def size(self) -> int:
        return struct.calcsize(self.leader)

    def read_leader(self, data: bytes) -> tuple[int, int, int, int] | None:
        """MFN, length, base and status, if this layout makes sense of them."""
        if len(data) < self.size:
            return None
        mfn, length, base, count, status = struct.unpack_from(self.leader, data)
        is_sound = base == self.size + struct.calcsize(self.entry) * count <= abs(length) and status < 2
        # The length is negative while someone has the record locked.
        return (mfn, abs(length), base, status) if is_sound else None


_LAYOUTS = (
    _Layout("<ih6xHHH", "<HHH"),  # Packed, as on DOS and Windows.
    _Layout("<ih8xHHH", "<HHH"),  # Aligned, as on Linux.
    _Layout("<ii6xIHH", "<HII"),  # FFI, for long records: packed,
    _Layout("<ii8xIHH", "<H2xII"),  # and aligned.
)


class _Place(NamedTuple):
    """Where a record may be; nowhere once it is physically deleted."""

    mfn: int
    offsets: tuple[int, ...]
    is_deleted: bool


@dataclass(frozen=True)
class _Database:
    master: Path
    index: Path
    count: int
    shift: int

    def places(self) -> Iterator[_Place]:
        unit = 2048 >> self.shift
        with self.index.open("rb") as pointers:
            for first in range(1, self.count + 1, _POINTERS_IN_BLOCK):
                block = struct.unpack("<128i", pointers.read(_BLOCK).ljust(_BLOCK, b"\0"))
                for mfn, pointer in enumerate(block[1 : self.count - first + 2], first):
                    if pointer == -unit:
                        yield _Place(mfn, (), True)
                    elif pointer:
                        # To delete, CISIS negates the whole pointer; CDS/ISIS's manual, only its block.
                        readings = {divmod(abs(pointer), unit), (abs(pointer // unit), pointer % unit)}
                        offsets = (
                            (block - 1) * _BLOCK + (rest << self.shift) % _BLOCK for block, rest in readings
                        )
                        yield _Place(mfn, tuple(sorted(max(each, 0) for each in offsets)), pointer < 0)

    def layout(self) -> _Layout:
        """The one that most of the first records fit: a single record may fit two."""
        votes: Counter[_Layout] = Counter()
        live = list(islice((place for place in self.places() if not place.is_deleted), 100))
        with self.master.open("rb") as master:
            for place in live:
                votes.update(layout for layout in _LAYOUTS if _stored_at(master, place, layout))
        if live and not votes:
            raise InputError(_OTHER_XRF)
        return max(_LAYOUTS, key=votes.__getitem__)

    def raws(self, layout: _Layout) -> Generator[Raw, None, None]:
        with self.master.open("rb") as master:
            for place in self.places():
                raw = _stored_at(master, place, layout)
                if not place.is_deleted:
                    yield raw or Raw(place.offsets[0], struct.pack("<i", place.mfn))
                elif raw and not _unpack(layout, raw.data).damage:
                    yield Raw(raw.offset, raw.data[: layout.size - 2] + _DELETED + raw.data[layout.size :])
                else:
                    yield Raw(0, struct.pack(layout.leader, place.mfn, layout.size, layout.size, 0, 1))


def reader(held: IsisFormat, start: FileStart) -> Reader:
    database = _database(Path(start.name), start.head)
    layout = database.layout()
    with closing(database.raws(layout)) as sample:
        parser, notices = make_parser(held, start, partial(_unpack, layout), sample)
    parser = replace(parser, live_ids=_shared_ids(database, layout, parser))
    return Reader(lambda _: database.raws(layout), parser, notices)


def _database(master: Path, head: bytes) -> _Database:
    index = beside(master, ".xrf") if master.is_file() and master.suffix != ".gz" else None
    if not index:
        raise InputError(_NO_XRF)
    control = head[:16].ljust(16, b"\0")
    count = max(int.from_bytes(control[4:8], "little") - 1, 0)
    blocks, rest = divmod(count, _POINTERS_IN_BLOCK)
    if index.stat().st_size < blocks * _BLOCK + (rest and 4 + 4 * rest):
        raise InputError(_SHORT_XRF)
    return _Database(master, index, count, min(control[15], 9))


def _shared_ids(database: _Database, layout: _Layout, parser: IsisParser) -> frozenset[str]:
    """A library often deletes a duplicate. That must not delete the record that it kept."""

    def ids(*, deleted: bool) -> Iterator[str]:
        records = (_unpack(layout, raw.data) for raw in database.raws(layout))
        return (parser.identifier(each) for each in records if each.is_deleted == deleted)

    doomed = frozenset(each for each in ids(deleted=True) if not each.startswith(MFN_PREFIX))
    return doomed.intersection(ids(deleted=False)) if doomed else doomed


def _stored_at(master: IO[bytes], place: _Place, layout: _Layout) -> Raw | None:
    for offset in place.offsets:
        master.seek(offset)
        start = master.read(layout.size)
        if (leader := layout.read_leader(start)) and leader[0] == place.mfn:
            return Raw(offset, start + master.read(min(leader[1] - layout.size, MAX_RECORD_BYTES)))
    return None


def _unpack(layout: _Layout, data: bytes) -> IsisRecord:
    leader = layout.read_leader(data)
    if not leader or len(data) < leader[2]:
        return IsisRecord([], damage=DAMAGED)
    mfn, _, base, status = leader
    fields: list[tuple[int, bytes]] = []
    total = base
    for tag, start, size in struct.iter_unpack(layout.entry, data[layout.size : base]):
        total += size
        if max(base + start + size, total) > len(data):
            return IsisRecord(fields, mfn, damage=DAMAGED)
        fields.append((tag, data[base + start : base + start + size]))
    return IsisRecord(fields, mfn, is_deleted=bool(status))
