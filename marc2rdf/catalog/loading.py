"""Applies files of records to a catalogue: what is new, changed, unchanged, deleted, or a collision."""

import pickle
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from marc2rdf.catalog.database import pack, unpack
from marc2rdf.catalog.derivation import Derivation
from marc2rdf.catalog.transaction import Transaction
from marc2rdf.errors import CatalogError
from marc2rdf.language import Text
from marc2rdf.pipeline import Outcome, Reading
from marc2rdf.record import Record
from marc2rdf.workers import Workers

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
    """A record to store, and its Derived, pickled; empty if the record is suppressed."""

    data: bytes
    derived: bytes


@dataclass(frozen=True)
class _Preparation:
    derive: Derivation

    def __call__(self, record: Record) -> Prepared:
        return Prepared(pack(record), self.derived(record))

    def derived(self, record: Record) -> bytes:
        derived = self.derive(record)
        return pickle.dumps(derived) if derived else b""

    def again(self, rows: list[tuple[int, str, bytes]]) -> list[tuple[int, bytes, bool]]:
        return [(n, self.derived(unpack(data)), kind == "authority") for n, kind, data in rows]


def load(change: Transaction, reading: Reading, *, replace: bool, force: bool) -> None:
    change.db.execute("CREATE TEMP TABLE offered (kind, id, PRIMARY KEY (kind, id)) WITHOUT ROWID")
    scopes, has_nameless_reject = set(), False
    for outcome in reading.run(_Preparation(change.derive), unique_in="file"):
        if outcome.status in ("accepted", "deleted"):
            _apply(change, outcome, reading.options.id_prefix)
        if outcome.status == "accepted":
            scopes.add((outcome.kind, outcome.source_format, reading.options.id_prefix))
        elif outcome.status == "rejected":
            change.totals.rejected += 1
            has_nameless_reject |= not outcome.id
        if replace:
            change.db.execute("INSERT OR IGNORE INTO offered VALUES (?, ?)", (outcome.kind, outcome.id))
    if replace:
        for scope in sorted(scopes):
            _delete_missing(change, scope, force, has_nameless_reject)


def rebuild(change: Transaction, workers: Workers) -> None:
    rows = change.db.execute("SELECT n, kind, data FROM records")
    for batch in workers.map(_Preparation(change.derive).again, iter(lambda: list(islice(rows, 200)), [])):
        for n, derived, is_authority in batch:
            if derived:
                change.stage(n, derived, is_authority)


def _apply(change: Transaction, outcome: Outcome[Prepared], prefix: str) -> None:
    db, key, prepared = change.db, (outcome.kind, outcome.id), outcome.payload
    stored = db.execute(
        "SELECT n, data, source_format, agency FROM records WHERE kind = ? AND id = ?", key
    ).fetchone()
    n, data, source_format, agency = stored or (None, None, outcome.source_format, "")
    if source_format != outcome.source_format or (agency and outcome.agency and agency != outcome.agency):
        outcome.reject(_COLLISION)
    elif prepared is None:
        change.delete(*key)
    elif prepared.data == data:
        change.totals.unchanged += 1
    else:
        was_public = bool(stored) and change.withdraw(*stored[:2])
        row = (n, *key, source_format, prefix, outcome.agency, prepared.data)
        ((n,),) = db.execute("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING n", row)
        if prepared.derived:
            change.stage(n, prepared.derived, outcome.kind == "authority")
            change.announce(*key, "changed" if was_public else "new")
        elif was_public:
            change.announce(*key, "deleted")
        change.totals.changed += bool(stored)
        change.totals.new += not stored


def _delete_missing(
    change: Transaction, scope: tuple[str, str, str], force: bool, has_nameless_reject: bool
) -> None:
    within = "FROM records r WHERE kind = ? AND source_format = ? AND prefix = ?"
    lacking = "NOT EXISTS (SELECT 1 FROM offered o WHERE o.kind = r.kind AND o.id = r.id)"
    missing = change.db.execute(f"SELECT kind, id {within} AND {lacking}", scope).fetchall()
    (count,) = change.db.execute(f"SELECT count(*) {within}", scope).fetchone()
    if missing and has_nameless_reject:
        raise CatalogError(_UNKNOWN_REJECTS)
    count = max(count - change.totals.new, len(missing))
    if len(missing) * 10 > count and not force:
        raise CatalogError(_TOO_MANY.format(missing=len(missing), count=count))
    for key in missing:
        change.delete(*key)
