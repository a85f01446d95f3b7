"""The catalogue of a running site, which outlasts a slip in its settings."""

import logging
from pathlib import Path

from marc2rdf.catalog import Catalog
from marc2rdf.errors import SettingsError
from marc2rdf.i18n import Text
from marc2rdf.settings import FILE_NAME, Settings

_MISSING = Text("{path} is missing.", "Falta {path}.")
_KEEPING = Text(
    "{cause} The site keeps the last good settings.",
    "{cause} El sitio sigue con los últimos ajustes válidos.",
)

_log = logging.getLogger(__name__)


class ServedCatalog(Catalog):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._last_good: Settings | None = None
        self._logged: Text | None = None

    def settings(self) -> Settings:
        """Return the settings as the file has them now or, if it cannot be used, as it last had them."""
        try:
            if self._last_good and not (self.path / FILE_NAME).exists():
                raise SettingsError(_MISSING.format(path=self.path / FILE_NAME))
            self._last_good, self._logged = super().settings(), None
        except SettingsError as error:
            if not self._last_good:
                raise
            if error.text != self._logged:
                self._logged = error.text
                _log.error(_KEEPING.format(cause=error.text))
        return self._last_good
