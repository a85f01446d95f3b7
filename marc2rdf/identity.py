"""Gives each record its id, and fills a missing 003."""

import re

from marc2rdf.errors import SettingsError
from marc2rdf.language import Text
from marc2rdf.readers.source import ReadOptions
from marc2rdf.record import Field, Record, Repair

_ID_FIELD = re.compile(r"([0-9A-Za-z]{3})(?: ?\$?([0-9a-z]))?\Z")
_NO_ID = Text(
    "The record has no id, so one was made from its content: it changes whenever the record does. "
    "Fill in the 001, or name another field with --id-field.",
    "El registro no tiene identificador; se generó uno a partir del contenido, que cambiará si el registro "
    "cambia. Complete el 001 o indique otro campo con --id-field.",
)
_NO_ID_FIELD = Text(
    "The field named by --id-field is absent, so the id was made from the record's content.",
    "Falta el campo indicado con --id-field; el identificador se generó a partir del contenido.",
)


def parse_id_field(spec: str) -> tuple[str, str]:
    """`999c` or `999$c` as a tag and a code; a data field with no code means $a."""
    match = _ID_FIELD.match(spec)
    if not match:
        raise SettingsError(
            Text(
                "--id-field takes a tag and a subfield code, such as 999c, not {spec!r}.",
                "--id-field lleva una etiqueta y un código de subcampo, como 999c, no {spec!r}.",
            ).format(spec=spec)
        )
    return match[1], match[2] or "a"


def identify(record: Record, options: ReadOptions) -> None:
    """The id is `--id-field`, else what the reader found, else the 001, else made from the content."""
    identifier = record.id.strip() or (record.control("001") or "").strip()
    advice = _NO_ID
    if options.id_field:
        tag, code = parse_id_field(options.id_field)
        chosen = (record.control(tag) or record.first(tag, code) or "").strip()
        # Authorities, which come in the same run, rarely have the field. A bibliographic 001 is another
        # series of numbers, and could blend two records.
        if chosen or record.kind == "bibliographic":
            identifier, advice = chosen, _NO_ID_FIELD
    if not identifier:
        identifier = f"x{record.digest()[:16]}"
        record.repairs.append(Repair("id/generated", advice, "001"))
    record.id, record.id_prefix = options.id_prefix + identifier, options.id_prefix
    if options.agency and not (record.control("003") or "").strip():
        _fill_agency(record, options.agency)


def _fill_agency(record: Record, agency: str) -> None:
    fields = [field for field in record.fields if field.tag != "003"]
    place = next((index for index, field in enumerate(fields) if field.tag > "003"), len(fields))
    fields.insert(place, Field("003", data=agency))
    record.fields, record.agency_was_filled = fields, True
