"""Applies files of records to a catalogue: what is new, changed, unchanged, deleted, or a collision."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from marc2rdf.catalog.change.entries import Entries
from marc2rdf.catalog.change.transaction import Transaction
from marc2rdf.catalog.database import pack, unpack
from marc2rdf.catalog.naming import Names
from marc2rdf.errors import CatalogError
from marc2rdf.language import Text
from marc2rdf.pipeline import Outcome, Reading
from marc2rdf.record import Record

_COLLISION = Text(
    "The catalogue has a record with this id from another agency or format. Load this file with --id-prefix.",
    "El catálogo tiene un registro con este identificador, de otra agencia u otro formato. "
    "Cargue este archivo con --id-prefix.",
)
_TOO_MANY = Text(
    "--replace would delete {missing} of {count} records, more than a tenth. Nothing was changed. "
    "If the export is whole, add --force.",
    "--replace eliminaría {missing} de {count} registros, más de la décima parte. No se cambió nada. "
    "Si la exportación está completa, agregue --force.",
)
_UNKNOWN_REJECTS = Text(
    "--replace cannot tell which records to delete, since some that were rejected have no readable id. "
    "Nothing was changed. Mend the export, or load it without --replace.",
    "--replace no puede saber qué eliminar, porque hay registros rechazados sin identificador legible. "
    "No se cambió nada. Repare la exportación o cárguela sin --replace.",
)


class Prepared(NamedTuple):
    data: bytes
    names: Names


@dataclass(frozen=True)
class _Preparation:
    """All that is done for a record that turns out to be unchanged."""

    entries: Entries

    def __call__(self, record: Record) -> Prepared:
        return Prepared(pack(record), self.entries.names(record))


def load(change: Transaction, reading: Reading, *, replace: bool, force: bool) -> None:
    change.db.execute("CREATE TEMP TABLE offered (kind, id, PRIMARY KEY (kind, id)) WITHOUT ROWID")
    # The kinds, formats and prefixes that the files hold, with how many records of each are new.
    scopes, has_nameless_reject = Counter[tuple[str, str, str]](), False
    for outcome in reading.run(_Preparation(change.entries), unique_in="file"):
        new = change.totals.new
        if outcome.status in ("accepted", "deleted"):
            _apply(change, outcome, reading.options.id_prefix)
        if outcome.status == "accepted":
            scopes[outcome.kind, outcome.source_format, reading.options.id_prefix] += change.totals.new - new
        elif outcome.status == "rejected":
            change.totals.rejected += 1
            has_nameless_reject |= not outcome.id
        if replace:
            # The kind of a rejected record may be past telling.
            kinds = ("bibliographic", "authority") if outcome.status == "rejected" else (outcome.kind,)
            change.db.executemany(
                "INSERT OR IGNORE INTO offered VALUES (?, ?)", [(k, outcome.id) for k in kinds]
            )
    if replace:
        for scope in sorted(scopes):
            _delete_missing(change, scope, scopes[scope], force, has_nameless_reject)


def _apply(change: Transaction, outcome: Outcome[Prepared], prefix: str) -> None:
    db, key, prepared = change.db, (outcome.kind, outcome.id), outcome.payload
    stored = db.execute(
        "SELECT data, source_format, agency FROM records WHERE kind = ? AND id = ?", key
    ).fetchone()
    data, source_format, agency = stored or (None, outcome.source_format, "")
    if source_format != outcome.source_format or (agency and outcome.agency and agency != outcome.agency):
        outcome.reject(_COLLISION)
    elif prepared is None:
        change.delete(*key)
    elif prepared.data == data or (data and _is_same(data, prepared.data)):
        change.totals.unchanged += 1
    else:
        change.store(key, (source_format, prefix, outcome.agency or agency), *prepared)
        change.totals.changed += bool(stored)
        change.totals.new += not stored


def _is_same(stored: bytes, given: bytes) -> bool:
    """The same record may come in another format or encoding, with other lengths in its leader."""
    old, new = unpack(stored), unpack(given)
    return (old.digest(), old.id_prefix, old.repairs) == (new.digest(), new.id_prefix, new.repairs)


def _delete_missing(
    change: Transaction, scope: tuple[str, str, str], new: int, force: bool, has_nameless_reject: bool
) -> None:
    within = "FROM records r WHERE kind = ? AND source_format = ? AND prefix = ?"
    lacking = "NOT EXISTS (SELECT 1 FROM offered o WHERE o.kind = r.kind AND o.id = r.id)"
    missing = change.db.execute(f"SELECT kind, id {within} AND {lacking}", scope).fetchall()
    (count,) = change.db.execute(f"SELECT count(*) {within}", scope).fetchone()
    if missing and has_nameless_reject:
        raise CatalogError(_UNKNOWN_REJECTS)
    count -= new
    if len(missing) * 10 > count and not force:
        raise CatalogError(_TOO_MANY.format(missing=len(missing), count=count))
    for key in missing:
        change.delete(*key)
