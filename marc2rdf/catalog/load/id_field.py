"""Keeps loads reading ids from one field, since with another every record would be doubled."""

import logging
from dataclasses import replace

from marc2rdf.catalog.load.transaction import Transaction
from marc2rdf.formats.reader import ReadOptions
from marc2rdf.i18n import Text

_MIXED = Text(
    "This load takes ids from {field}, and earlier ones of the same format and prefix took them from "
    "{earlier}. If the new records are doubles, run `marc2rdf undo`, and give --id-field or set id-field.",
    "Esta carga toma los identificadores de {field}, y otras del mismo formato y prefijo los "
    "tomaron de {earlier}. Si los registros nuevos son duplicados, ejecute `marc2rdf undo` e "
    "indique --id-field o el ajuste id-field.",
)
_OTHER_FIELD = """
    SELECT o.id_field FROM origins o
    WHERE o.id_prefix = :prefix AND o.id_field != :field
    AND EXISTS (SELECT 1 FROM records WHERE origin = o.n AND kind = 'bibliographic')
    AND EXISTS (
        SELECT 1 FROM pending p CROSS JOIN records r USING (kind, id) JOIN origins added ON added.n = r.origin
        WHERE p.n IS NULL AND kind = 'bibliographic' AND added.source_format = o.source_format
    )
"""

_log = logging.getLogger(__name__)


def keep_id_field(transaction: Transaction, options: ReadOptions) -> None:
    """After step 1, make the id field of a first load a setting, or warn if a later load has another."""
    settings = transaction.settings
    # A prefix of its own marks one source among several, and the others may have their ids elsewhere.
    if transaction.from_scratch and not settings.id_field and options.id_prefix == settings.id_prefix:
        transaction.settings = replace(settings, id_field=options.id_field)
    given = {"field": options.id_field, "prefix": options.id_prefix}
    if other := transaction.db.execute(_OTHER_FIELD, given).fetchone():
        _log.warning(_MIXED.format(field=options.id_field or "001", earlier=other[0] or "001"))
