"""Gives each record what a library system's wrapper says of it, which may come after the record."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from marc2rdf.formats.paging import Page
from marc2rdf.formats.reader import Envelope, Incomplete, Piece, Raw


@dataclass
class Wrapper:
    """The flags around one record, as far as they have been read. `is_read` once no more can come."""

    is_suppressed: bool = False
    is_deleted: bool = False
    is_read: bool = False
    is_damaged: bool = False


class Wrapped(NamedTuple):
    raw: Raw
    wrapper: Wrapper


def with_flags(pieces: Iterable[Wrapped | Piece]) -> Iterator[Piece]:
    """Yield the pieces, holding each wrapped record back until the next record or the end."""
    held: Wrapped | None = None
    for piece in pieces:
        if held and not isinstance(piece, Incomplete | Page):
            goes_on = isinstance(piece, Wrapped) and piece.wrapper is held.wrapper
            yield _flagged(held, goes_on)
            held = None
        if isinstance(piece, Wrapped):
            held = piece
        else:
            yield piece
    if held:
        yield _flagged(held, goes_on=False)


def _flagged(held: Wrapped, goes_on: bool) -> Raw:
    raw, wrapper = held
    envelope = (raw.envelope or Envelope())._replace(
        is_suppressed=wrapper.is_suppressed,
        is_deleted=wrapper.is_deleted,
        is_damaged=wrapper.is_damaged or not (wrapper.is_read or goes_on),
    )
    return raw._replace(envelope=envelope)
