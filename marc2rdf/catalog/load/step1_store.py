"""Step 1: store or delete the source records, and note in `pending` each one that must be published again."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from marc2rdf.catalog.load.editor import RecordEditor
from marc2rdf.catalog.load.replacing import FullExport
from marc2rdf.catalog.load.transaction import Transaction
from marc2rdf.catalog.stored import StoredRecord, pack, unpack
from marc2rdf.formats.registry import SOURCE_FORMATS
from marc2rdf.i18n import Text, number
from marc2rdf.linking.index import LinkTarget
from marc2rdf.linking.passes import link_target
from marc2rdf.marc.record import Kind
from marc2rdf.parallel import batched
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.pipeline.failures import failure_of
from marc2rdf.pipeline.prepare import Origin, Prepared
from marc2rdf.pipeline.reading import Outcome, Reading

_COLLISION = Text(
    "The catalogue has a record with this id from another agency or format. Load this file with --id-prefix.",
    "El catálogo tiene un registro con este identificador, de otra agencia u otro formato. "
    "Cargue este archivo con --id-prefix.",
)
_OTHER_CROSSWALK = Text(
    "{format} records that keep the crosswalk or the table that they were loaded with, whatever the settings "
    "say now: {count}. What was public in them still is. To change that, load their file again.",
    "Registros {format} que conservan la conversión o la tabla con que se cargaron, digan lo que digan ahora "
    "los ajustes: {count}. Lo que era público en ellos sigue siéndolo. Para cambiarlo, vuelva a cargar su "
    "archivo.",
)

_log = logging.getLogger(__name__)


class _Incoming(NamedTuple):
    """What workers make of a record that was read. No more is done for one that turns out unchanged."""

    data: bytes
    target: LinkTarget


def store_files(transaction: Transaction, reading: Reading, *, replace: bool, force: bool) -> None:
    """Apply files of records. With `replace` they are a full export, and what they lack is deleted."""
    editor, totals, configuration = RecordEditor(transaction), transaction.totals, transaction.configuration
    export = FullExport(transaction.db, reading.options.id_prefix) if replace else None
    for outcome in reading.run(partial(_incoming, configuration), configuration.privacy, unique_in="file"):
        if outcome.status in ("accepted", "deleted"):
            _apply(transaction, editor, outcome, reading.origin(outcome.source_format))
        if outcome.status == "rejected":
            totals.rejected += 1
        if export:
            export.note(outcome)
    for kind, identifier in export.missing(force) if export else ():
        editor.delete(kind, identifier)


def delete_ids(transaction: Transaction, kind: Kind, ids: Iterable[str]) -> list[str]:
    """Delete records, and return the ids that the catalogue did not have."""
    editor = RecordEditor(transaction)
    return [identifier for identifier in ids if not editor.delete(kind, identifier)]


def queue_all(transaction: Transaction) -> None:
    """Fill the link index from the stored records, and leave them all pending, for a rebuild."""
    work = partial(_targets, transaction.configuration)
    for targets in transaction.workers.map(work, batched(transaction.records)):
        for n, target in targets:
            transaction.link_index.add(n, target)
    transaction.db.execute("INSERT INTO pending (kind, id) SELECT kind, id FROM records ORDER BY n")
    _warn_of_other_crosswalks(transaction)


def _apply(
    transaction: Transaction, editor: RecordEditor, outcome: Outcome[_Incoming], origin: Origin
) -> None:
    """Store or delete one record that was read, unless its id is another's or nothing has changed."""
    stored, incoming = transaction.records.get(outcome.kind, outcome.id), outcome.payload
    if stored and _is_another(stored, outcome):
        outcome.reject(_COLLISION)
        return
    if incoming is None:
        editor.delete(outcome.kind, outcome.id)
        return
    record = StoredRecord(
        n=stored.n if stored else editor.next_n(),
        kind=outcome.kind,
        id=outcome.id,
        source_format=outcome.source_format,
        origin=transaction.records.origin_as_kept(outcome.source_format, origin),
        agency=outcome.agency or (stored.agency if stored else ""),
        data=incoming.data,
    )
    if not stored:
        editor.add(record, incoming.target)
    elif record == stored or _gives_the_same(transaction, stored, record):
        transaction.totals.unchanged += 1
    else:
        editor.change(record, incoming.target)


def _is_another(stored: StoredRecord, outcome: Outcome[_Incoming]) -> bool:
    """Return whether a stored record only shares its id with one that was read."""
    other_agency = bool(stored.agency and outcome.agency and stored.agency != outcome.agency)
    return other_agency or stored.source_format != outcome.source_format


def _gives_the_same(transaction: Transaction, stored: StoredRecord, given: StoredRecord) -> bool:
    """Return whether a record only comes in another syntax or encoding, or under options that change nothing.

    Where not even the lengths in its leader differ, it takes the stored one's place, with its new origin.
    """
    old, new = (each.prepared(transaction.configuration.privacy) for each in (stored, given))
    if (old.marc, old.public) == (new.marc, new.public):
        transaction.records.put(given)
        return True
    return _content(old) == _content(new)


def _content(prepared: Prepared) -> tuple[object, ...]:
    return prepared.marc.digest(), prepared.marc.id_prefix, prepared.marc.repairs, prepared.withheld


def _warn_of_other_crosswalks(transaction: Transaction) -> None:
    """Say how many records a rebuild does not crosswalk as the settings say."""
    source = "records WHERE origin IN (SELECT n FROM origins WHERE source_format = ?)"
    for name, source_format in SOURCE_FORMATS.items():
        table = transaction.configuration.tables.get(name)
        records = transaction.records.select(source, name)
        # Only a record of an older storage format can be stored with its MARC fields.
        if count := sum(each.origin.table != table or bool(unpack(each.data).fields) for each in records):
            _log.warning(_OTHER_CROSSWALK.format(format=source_format.title, count=number(count)))


def _incoming(configuration: Configuration, prepared: Prepared) -> _Incoming:
    return _Incoming(pack(prepared.source), _target(lambda: prepared, configuration))


def _targets(configuration: Configuration, batch: list[StoredRecord]) -> list[tuple[int, LinkTarget]]:
    return [(each.n, _target(partial(each.prepared, configuration.privacy), configuration)) for each in batch]


def _target(prepared: Callable[[], Prepared], configuration: Configuration) -> LinkTarget:
    """Return what a record offers to links: nothing if that fails, which step 2 will report."""
    try:
        return link_target(prepared(), configuration)
    except Exception as error:
        failure_of(error)
        return LinkTarget()
