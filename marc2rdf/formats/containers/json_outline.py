"""Follows the JSON around the records: whether it is closed, and what FOLIO says there of each record."""

import re
from dataclasses import dataclass, field

from marc2rdf.formats.containers.wrappers import Wrapper

_TOKEN = re.compile(r'"((?:[^"\\]++|\\.)*+)"?(\s*:\s*(true)?)?|[\[\]{}]', re.S)
_DEEPEST = 256


@dataclass
class _Open:
    """An object or an array that is still open, and the key whose value it is."""

    key: str
    wrapper: Wrapper = field(default_factory=Wrapper)


class JsonOutline:
    """Reads the text between records, in order.

    FOLIO writes {"parsedRecord": {"content": RECORD}, "deleted": …, "additionalInfo": {"suppressDiscovery":
    …}}, with its keys in any order.
    """

    def __init__(self) -> None:
        self._open: list[_Open] = []
        self._too_deep = 0  # Brackets past the limit are only counted, so that memory stays flat.
        self._key = ""

    @property
    def is_closed(self) -> bool:
        return not self._open

    def read(self, text: str) -> None:
        for token in _TOKEN.finditer(text):
            key, self._key = self._key, ""
            if token[0] in ("[", "{"):
                if len(self._open) < _DEEPEST:
                    self._open.append(_Open(key))
                else:
                    self._too_deep += 1
            elif token[0] in ("]", "}"):
                if self._too_deep:
                    self._too_deep -= 1
                elif self._open:
                    self._open.pop().wrapper.is_read = True
            elif token[3]:
                self._note_flag(token[1])
            elif token[2]:
                self._key = token[1]

    def wrapper(self) -> Wrapper | None:
        """Return FOLIO's wrapper of a record that starts here, if it has one."""
        if self._key == "parsedRecord" and self._open:
            return self._open[-1].wrapper
        return self._parent_of("parsedRecord")

    def _note_flag(self, key: str) -> None:
        if key == "deleted" and self._open:
            self._open[-1].wrapper.is_deleted = True
        elif key == "suppressDiscovery" and self._open:
            (self._parent_of("additionalInfo") or self._open[-1].wrapper).is_suppressed = True

    def _parent_of(self, key: str) -> Wrapper | None:
        """Return the flags of the object that holds the innermost one, if it does so under this key."""
        return self._open[-2].wrapper if len(self._open) > 1 and self._open[-1].key == key else None
