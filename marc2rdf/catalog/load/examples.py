"""Names a few of the records that a change adds, alters and deletes, for a dry run."""

from marc2rdf.catalog.catalog_record import catalog_record
from marc2rdf.catalog.load.transaction import Transaction
from marc2rdf.catalog.load.undoing import EDITED
from marc2rdf.catalog.results import Example
from marc2rdf.catalog.stored import StoredRecord
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.pipeline.failures import failure_of

_PER_ACTION = 5


def examples(transaction: Transaction) -> list[Example]:
    """Return the first records of each action, once step 1 is done."""
    found, records = [], transaction.records
    query = f"SELECT place, kind, id FROM ({EDITED}) WHERE action = ? ORDER BY place LIMIT {_PER_ACTION}"
    for action in ("new", "changed", "deleted"):
        for place, kind, identifier in transaction.db.execute(query, (action,)).fetchall():
            stored = records.get(kind, identifier) or next(records.select("pending WHERE rowid = ?", place))
            found.append(Example(action, kind, identifier, _public_title(stored, transaction.configuration)))
    return found


def _public_title(stored: StoredRecord, configuration: Configuration) -> str:
    try:
        made = catalog_record(stored.prepared(configuration.privacy), configuration)
    except Exception as error:
        failure_of(error)
        return ""
    return made.card.title if made else ""
