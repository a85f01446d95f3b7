"""MARC-in-JSON, as an array or one record a line."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any

from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.readers import encodings
from marc2rdf.readers.fields import assemble
from marc2rdf.readers.source import Raw
from marc2rdf.readers.splitting import check_size, split_after
from marc2rdf.record import Field, Record, clean_text

# Only a record starts with one of these keys, so a damaged one cannot swallow the next.
_BEFORE_RECORD = re.compile(rb'(?<=.)(?=\{\s*"(?:leader|fields)"\s*:)', re.S)
_MALFORMED = Text("It is not MARC-in-JSON ({cause}).", "No es MARC en JSON ({cause}).")


def split(stream: IO[bytes]) -> Iterator[Raw]:
    return (raw for raw in split_after(stream, _BEFORE_RECORD) if raw.data.strip(b"[], \t\r\n"))


def parse(raw: Raw, encoding: str) -> Record:
    check_size(raw)
    text = encodings.decode(raw.data, encoding or encodings.choose(raw.data, marc8=False))
    try:
        given = json.loads(text.rstrip(" \t\r\n").removesuffix("]").rstrip(", \t\r\n"))
        fields = [_field(tag, content) for each in given["fields"] for tag, content in each.items()]
        return assemble(clean_text(given.get("leader", "")), fields, [])
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise RecordError(_MALFORMED.format(cause=error)) from None


def _field(tag: str, content: Any) -> Field:
    if isinstance(content, str):
        return Field(tag or "???", data=clean_text(content))
    subfields = [
        ((code or " ")[0], clean_text(text)) for each in content["subfields"] for code, text in each.items()
    ]
    return Field(tag or "???", (content.get("ind1") or " ")[0], (content.get("ind2") or " ")[0], subfields)
