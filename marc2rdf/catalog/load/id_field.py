"""Keeps loads reading ids from one field, since with another every record would be doubled."""

import logging
from dataclasses import replace

from marc2rdf.catalog.load.transaction import Transaction
from marc2rdf.formats.reader import ReadOptions
from marc2rdf.i18n import Text

_MIXED = Text(
    "This load takes ids from {field}, and earlier ones of the same format and prefix took them from "
    "{earlier}. If that is a mistake, set id-field; `marc2rdf undo` takes a load back.",
    "Esta carga toma los identificadores de {field}, y otras del mismo formato y prefijo los "
    "tomaron de {earlier}. Si es un error, corrija el ajuste id-field; `marc2rdf undo` deshace "
    "una carga.",
)
_OTHER_FIELD = """
    SELECT o.id_field FROM origins o
    WHERE o.id_prefix = :prefix AND o.id_field != :field
    AND EXISTS (SELECT 1 FROM records WHERE origin = o.n AND kind = 'bibliographic')
"""
_HAS_NEW_RECORDS = """
    EXISTS (
        SELECT 1 FROM pending p CROSS JOIN records r USING (kind, id) JOIN origins added ON added.n = r.origin
        WHERE p.n IS NULL AND kind = 'bibliographic' AND added.source_format = o.source_format
    )
"""

_log = logging.getLogger(__name__)


def warn_of_another_id_field(transaction: Transaction, options: ReadOptions) -> None:
    """Warn if a load has added records whose ids are not from where earlier ones had theirs."""
    given = {"field": options.id_field, "prefix": options.id_prefix}
    if other := transaction.db.execute(f"{_OTHER_FIELD} AND {_HAS_NEW_RECORDS}", given).fetchone():
        _log.warning(_MIXED.format(field=options.id_field or "001", earlier=other[0] or "001"))


def keep_id_field(transaction: Transaction, options: ReadOptions) -> None:
    """Make a load's id field the setting, if every record has its id from it, as after a first load."""
    settings = transaction.settings
    # A prefix of its own marks one source among several, and the others may have their ids elsewhere.
    if options.id_field == settings.id_field or options.id_prefix != settings.id_prefix:
        return
    given = {"field": options.id_field, "prefix": options.id_prefix}
    if not transaction.db.execute(_OTHER_FIELD, given).fetchone():
        transaction.settings = replace(settings, id_field=options.id_field)
