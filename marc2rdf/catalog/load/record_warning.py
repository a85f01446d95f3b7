"""One warning about any number of records."""

import logging

from marc2rdf.i18n import Text, number

_EXAMPLES = 5

_log = logging.getLogger(__name__)


class RecordWarning:
    """Counts records, and keeps the first few ids. Its text has the placeholders {count} and {ids}."""

    def __init__(self, text: Text) -> None:
        self._text, self._count = text, 0
        self._ids: list[str] = []

    def add(self, identifier: str) -> None:
        self._count += 1
        if len(self._ids) < _EXAMPLES:
            self._ids.append(identifier)

    def log(self) -> None:
        """Log the warning, if any record was added."""
        if self._count:
            ids = ", ".join(self._ids) + (", …" if self._count > len(self._ids) else "")
            _log.warning(self._text.format(count=number(self._count), ids=ids))
