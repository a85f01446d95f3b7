"""Recognises and opens the formats that reach MARC 21 through a crosswalk."""

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from marc2rdf.crosswalks.cepal_table import targets
from marc2rdf.readers import isis, pica
from marc2rdf.readers.source import Parser, Raw
from marc2rdf.record import SourceFormat

_PICA_TAG = rb"[012]\d\d[A-Z@]"
STARTS = {
    "isis-iso": rb"\s*\d{5}.{15}4500[\d\r\n]+#",
    "isis-id": rb"\s*!ID ",
    "isis-mst": rb"(?s)\0{4}(?!\0{4}).{3}\0.{3}\0.{4}",
    "pica": rb"\s*SET: |[^\x1e]{0,30}\x1e[012]\d\d[A-Z@] \x1f|\s*(?:#.*\s+)*+%b(?:/\d+)? [$\x1f\x83\x9f\xc6]"
    % _PICA_TAG
    + rb"""|\s*<(?s:.*?)\stag=["']%b["']|\s*[\[{](?s:.{0,200}?)\[\s*"%b"\s*,""" % (_PICA_TAG, _PICA_TAG),
}


def detect(head: bytes) -> str:
    return next((name for name, start in STARTS.items() if re.match(start, head)), "")


def reader(
    chosen: str, name: str, head: bytes, encoding: str, cepal_table: str
) -> tuple[SourceFormat, Callable[[IO[bytes]], Iterator[Raw]], Parser]:
    if chosen == "pica":
        split, read = pica.reader(head)
        return "pica", split, partial(pica.parse, read, encoding)
    split, unpack = {
        "isis-iso": (isis.split_iso, isis.unpack_iso),
        "isis-id": (isis.split_id, isis.unpack_id),
        "isis-mst": (lambda _: isis.split_master(Path(name)), isis.unpack_master),
    }[chosen]
    return "cepal", split, isis.parser(unpack, split(io.BytesIO(head)), encoding, targets(cepal_table))
