"""Finds which stored records a full export lacks, for `load --replace`."""

import sqlite3
from typing import Any

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.marc.record import Kind
from marc2rdf.pipeline.completeness import Completeness
from marc2rdf.pipeline.reading import Outcome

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
_INCOMPLETE = Text(
    "--replace needs a whole export. {causes} Nothing was changed. Export it again, or load it without "
    "--replace.",
    "--replace necesita una exportación completa. {causes} No se cambió nada. Repita la exportación o "
    "cárguela sin --replace.",
)
_NO_RECORDS = Text("{file}: it holds no records.", "{file}: no contiene registros.")
_CAUSES_SHOWN = 5
_IN_SCOPE = (
    "records r JOIN origins o ON o.n = r.origin WHERE r.kind = ? AND o.source_format = ? AND o.id_prefix = ?"
)


class FullExport:
    """The records that the files of one load hold. It stands for only their kinds, formats and prefix."""

    def __init__(self, db: sqlite3.Connection, id_prefix: str) -> None:
        self._db, self._id_prefix = db, id_prefix
        self.completeness = Completeness()
        self.objection: Text | None = None
        self._scopes: set[tuple[Kind, str]] = set()
        self._has_reject_without_id = False
        (self._last_earlier_n,) = db.execute("SELECT coalesce(max(n), 0) FROM records").fetchone()
        db.execute("CREATE TEMP TABLE exported (kind, id, PRIMARY KEY (kind, id)) WITHOUT ROWID")

    def note(self, outcome: Outcome[Any]) -> None:
        kinds: tuple[Kind, ...] = (outcome.kind,)
        if outcome.status == "accepted":
            self._scopes.add((outcome.kind, outcome.source_format))
        elif outcome.status == "rejected":
            self._has_reject_without_id |= not outcome.id
            # Its kind may be past telling.
            kinds = ("bibliographic", "authority")
        insert = "INSERT OR IGNORE INTO exported (kind, id) VALUES (?, ?)"
        self._db.executemany(insert, [(kind, outcome.id) for kind in kinds])

    def missing(self) -> list[tuple[Kind, str]]:
        """Return the kind and the id of each record to delete, or raise a CatalogError if that is unsafe.

        If they are so many that it takes `--force`, `objection` then says so.
        """
        self._refuse_if_incomplete()
        found: list[tuple[Kind, str]] = []
        lacking = "NOT EXISTS (SELECT 1 FROM exported e WHERE e.kind = r.kind AND e.id = r.id)"
        for kind, source_format in sorted(self._scopes):
            scope = (kind, source_format, self._id_prefix)
            missing = self._db.execute(
                f"SELECT r.kind, r.id FROM {_IN_SCOPE} AND {lacking}", scope
            ).fetchall()
            earlier = f"SELECT count(*) FROM {_IN_SCOPE} AND r.n <= ?"
            (count,) = self._db.execute(earlier, (*scope, self._last_earlier_n)).fetchone()
            if missing and self._has_reject_without_id:
                raise CatalogError(_UNKNOWN_REJECTS)
            if len(missing) * 10 > count:
                self.objection = _TOO_MANY.format(missing=len(missing), count=count)
            found += missing
        return found

    def _refuse_if_incomplete(self) -> None:
        causes = [gap.text for gap in self.completeness.gaps()]
        causes = causes or [_NO_RECORDS.format(file=name) for name in self.completeness.empty_files()]
        if shown := causes[:_CAUSES_SHOWN]:
            joined = Text(" ".join(each.en for each in shown), " ".join(each.es for each in shown))
            raise CatalogError(_INCOMPLETE.format(causes=joined))
