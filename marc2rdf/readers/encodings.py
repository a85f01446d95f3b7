"""Chooses each record's encoding from its bytes, whatever its leader claims."""

import re
import unicodedata
from contextlib import suppress

from pymarc.marc8_mapping import CODESETS

from marc2rdf.language import Text
from marc2rdf.record import Repair

UTF8, MARC8 = "utf-8", "marc-8"
_LATIN, _ANSEL, _CJK = 0x42, 0x45, 0x31
_ESCAPE = re.compile(rb"\x1b(?:([gbps])|([(,)\-]|\$[,)\-]?)!?([\x30-\x7e]))")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_COMMON = frozenset("áéíóúñüÁÉÍÓÚÑàèìòùâêîôûäëïöçãõÇÖÄÜßåø¿¡ºª°©«»“”‘’–—čšžćłőřěāīūō")
_GUESSED = Text(
    "The leader does not give the record's true encoding. It was read as {encoding}.",
    "La cabecera no indica la codificación real del registro. Se leyó como {encoding}.",
)
_UNMAPPED = Text(
    "Some bytes mean nothing in the record's encoding, and were replaced by �.",
    "Algunos bytes no significan nada en la codificación del registro y se reemplazaron por �.",
)


def choose(data: bytes, *, marc8: bool = True) -> str:
    """The most plausible encoding. Legacy code pages all decode, so the letters they give decide."""
    is_escaped = marc8 and b"\x1b" in data
    if data.isascii():
        return MARC8 if is_escaped else UTF8
    with suppress(UnicodeDecodeError):
        data.decode()
        return UTF8
    damaged = data.decode(errors="replace").count("\ufffd")
    if len(_UTF8_LETTER.findall(data)) > 2 * damaged:
        return UTF8
    if is_escaped:
        return MARC8
    candidates = (MARC8, "cp1252", "cp850") if marc8 else ("cp1252", "cp850")
    return max(candidates, key=lambda name: _plausibility(unicodedata.normalize("NFC", decode(data, name))))


def decode(data: bytes, encoding: str) -> str:
    if encoding != MARC8:
        return data.decode(encoding, errors="replace")
    fields = data.split(b"\x1e")
    text = "\x1e".join(field.decode() if _is_plain(field) else _from_marc8(field) for field in fields)
    return _REFERENCE.sub(lambda reference: chr(max(int(reference[1], 16), 0x20)), text)


def guessed(encoding: str) -> Repair:
    return Repair("encoding/leader", _GUESSED.format(encoding=encoding.upper()), "LDR")


def unmapped_bytes(tag: str) -> Repair:
    return Repair("encoding/byte", _UNMAPPED, tag)


def _plausibility(text: str) -> float:
    score = 0.0
    for match in _NOT_ASCII.finditer(text):
        char, before = match[0], text[max(match.start() - 1, 0)]
        if char == "\ufffd" or (char.isupper() and before.islower()):
            score -= 3
        elif char in _COMMON:
            after = text[match.end() : match.end() + 1]
            score += -1 if not char.isalpha() and before.isalpha() and after.isalpha() else 1
        else:
            score -= 0 if char.isalpha() or char in "\u0361\ufe20\ufe21" else 1
    return score


def _is_plain(data: bytes) -> bool:
    return data.isascii() and b"\x1b" not in data


def _from_marc8(data: bytes) -> str:
    """One field. pymarc's own decoder prints its complaints and drops what it cannot map."""
    sets = [_LATIN, _ANSEL]
    text: list[str] = []
    marks: list[str] = []
    index = 0
    while index < len(data):
        byte, size = data[index], 1
        if byte == 0x1B and (escape := _ESCAPE.match(data, index)):
            if escape[1]:
                sets[0] = _LATIN if escape[1] == b"s" else escape[1][0]
            else:
                sets[escape[2][-1:] in b")-"] = escape[3][0]
            index = escape.end()
            continue
        if byte == 0x1F:  # The code is ASCII in any script.
            text += [*marks, data[index : index + 2].decode("latin-1")]
            marks, index = [], index + 2
            continue
        table = CODESETS.get(sets[byte > 0x7F], {})
        if byte <= 0x20:
            entry = (byte, 0)
        elif sets[byte > 0x7F] == _CJK:
            size = 3
            entry = table.get(int.from_bytes(data[index : index + 3]) & 0x7F7F7F, (0xFFFD, 0))
        else:
            entry = table.get(byte) or table.get(byte ^ 0x80 if byte & 0x60 else -1, (0xFFFD, 0))
        if entry[1]:  # MARC-8 puts an accent before its letter, Unicode after.
            marks.append(chr(entry[0]))
        else:
            text += [chr(entry[0]), *marks]
            marks = []
        index += size
    return "".join(text + marks)
