"""Step 2: in the workers, publish and judge each pending record, as it was and as it is now."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from marc2rdf.catalog.catalog_record import catalog_record
from marc2rdf.catalog.load.entry import CountKey, Entry, make_entry
from marc2rdf.catalog.load.transaction import Transaction
from marc2rdf.catalog.stored import StoredRecord
from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.parallel import batched
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.pipeline.failures import Failure, failure_of

_NOT_PUBLISHED = Text(
    "Record {id} is stored but not published. {reason}",
    "El registro {id} se guardó, pero no se publica. {reason}",
)
_TOO_MANY_FAIL = Text(
    "More than a tenth of the records would cease to be published, so nothing was changed. One is {id}. "
    "{reason}",
    "Dejaría de publicarse más de la décima parte de los registros, así que no se cambió nada. Uno es {id}. "
    "{reason}",
)
_MAY_ALWAYS_FAIL = 10

_log = logging.getLogger(__name__)


class Revision(NamedTuple):
    """A record's entry before the change and after it. It has none while it is absent or not public.

    Unless it `is_edit`, the record is the same, and only its links may have moved.
    """

    old: Entry | None
    new: Entry | None
    is_edit: bool


@dataclass
class RevisionBatch:
    """Some revisions, with what they do to the totals, and the advice for the rules that they break."""

    revisions: list[Revision] = field(default_factory=list)
    counts: Counter[CountKey] = field(default_factory=Counter)
    advice: dict[str, Text] = field(default_factory=dict)
    failures: dict[str, Failure] = field(default_factory=dict)


def revisions(
    transaction: Transaction, progress: Callable[[int, int], None] | None
) -> Iterator[RevisionBatch]:
    """Yield a revision for each pending record, in order."""
    done, (total,) = 0, transaction.db.execute("SELECT count(*) FROM pending").fetchone()
    work = partial(_revise, transaction.configuration)
    withdrawn = 0
    for batch in transaction.workers.map(work, batched(_versions(transaction))):
        for identifier, failure in batch.failures.items():
            transaction.totals.problems.append(_NOT_PUBLISHED.format(id=identifier, reason=failure.reason))
            _log.debug("%s", failure.traceback)
            if transaction.action == "rebuild" and _was_public(transaction, identifier):
                withdrawn += 1
                # A slip in a rule must not take the catalogue off the site, and announce that as deletions.
                if withdrawn > max(_MAY_ALWAYS_FAIL, total // 10):
                    raise CatalogError(_TOO_MANY_FAIL.format(id=identifier, reason=failure.reason))
        yield batch
        done += len(batch.revisions)
        if progress:
            progress(done, total)


def _was_public(transaction: Transaction, identifier: str) -> bool:
    query = (
        "SELECT 1 FROM changes"
        " WHERE kind IN ('bibliographic', 'authority') AND id = ? AND action != 'deleted'"
    )
    return bool(transaction.db.execute(query, (identifier,)).fetchone())


def _versions(transaction: Transaction) -> Iterator[tuple[StoredRecord | None, StoredRecord | None]]:
    """Yield the old and the new version of each pending record."""
    records = transaction.records
    for row, kind, identifier in transaction.db.execute("SELECT rowid, kind, id FROM pending ORDER BY rowid"):
        old = next(records.select("pending WHERE rowid = ? AND data IS NOT NULL", row), None)
        yield old, records.get(kind, identifier)


def _revise(
    configuration: Configuration, versions: list[tuple[StoredRecord | None, StoredRecord | None]]
) -> RevisionBatch:
    batch = RevisionBatch()
    for old, new in versions:
        old_entry = new_entry = None
        if new:
            after = _published(new, configuration)
            if isinstance(after, Failure):
                batch.failures[new.id] = after
            elif after:
                new_entry = after.entry
                batch.advice |= after.advice
                if old != new:
                    batch.counts.update(after.counts)
        if old == new:
            old_entry = new_entry
        # An old version that fails now failed then too, so the catalogue has nothing of it.
        elif old and isinstance(before := _published(old, configuration), _Result):
            old_entry = before.entry
            batch.counts.subtract(before.counts)
        batch.revisions.append(Revision(old_entry, new_entry, is_edit=old != new))
    return batch


class _Result(NamedTuple):
    entry: Entry
    counts: list[CountKey]
    advice: dict[str, Text]


def _published(stored: StoredRecord, configuration: Configuration) -> _Result | Failure | None:
    """Return what comes of a stored record, or None if it is suppressed."""
    try:
        if not (made := catalog_record(stored.prepared(configuration.privacy), configuration)):
            return None
        advice = {finding.rule: finding.advice for finding in made.verdict.findings}
        return _Result(*make_entry(stored.n, made), advice)
    except Exception as error:
        return failure_of(error)
