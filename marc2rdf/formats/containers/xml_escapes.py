"""XML's escapes where no XML parser will undo them: in packed SRU records, and left over in ISO 2709."""

import re

_NAMED = {b"lt": b"<", b"gt": b">", b"amp": b"&", b"quot": b'"', b"apos": b"'"}
_ESCAPE = re.compile(rb"&(?:(lt|gt|amp|quot|apos)|#0*(3[489]|6[02]|9|1[03])|#x0*(2[267]|3[CcEe]|[9AaDd]));")


def is_escaped(sample: bytes) -> bool:
    """Return whether a file was escaped as a whole.

    A stray `&amp;` in a URL or a note is what was catalogued.
    """
    has_escaped_quotes = b"&apos;" in sample or b"&quot;" in sample
    return has_escaped_quotes and not re.search(rb"""["'<>]""", sample) and sample.count(b"\x1d") > 1


def unescape(data: bytes) -> bytes:
    def character(found: re.Match[bytes]) -> bytes:
        return _NAMED[found[1]] if found[1] else bytes([int(found[2]) if found[2] else int(found[3], 16)])

    return _ESCAPE.sub(character, data)
