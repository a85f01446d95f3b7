"""Gathers what the files of one run show to be missing from them."""

from typing import NamedTuple

from marc2rdf.formats.opening import NO_BYTES, OpenFile
from marc2rdf.formats.paging import Page, missing_pages
from marc2rdf.i18n import Text

_IN_FILE = Text("{file}: {cause}", "{file}: {cause}")


class Gap(NamedTuple):
    """A file that is visibly incomplete, or next to a page that is missing."""

    file: str
    cause: Text

    @property
    def text(self) -> Text:
        return _IN_FILE.format(file=self.file, cause=self.cause)


class Completeness:
    """The account of a run's files. Pages come in any order, so it is only right once all are read."""

    def __init__(self) -> None:
        self.has_records = False
        self._gaps: list[Gap] = []
        self._pages: list[Page] = []
        self._empty_files: list[str] = []

    def note(self, file: OpenFile, record_count: int) -> None:
        """Take in a file that was read to its end."""
        self.has_records |= record_count > 0
        self._gaps += [Gap(file.name, cause) for cause in file.causes[:1]]
        self._pages += file.pages
        if not record_count:
            self._empty_files.append(file.name)

    def gaps(self) -> list[Gap]:
        """Return each sign that records are missing, the most telling first."""
        between = [Gap(page.file, cause) for page, cause in missing_pages(self._pages)]
        return list(dict.fromkeys(self._gaps + between))

    def failure(self) -> Gap | None:
        """Return why no record came, unless the files were simply empty."""
        gaps = [] if self.has_records else self.gaps()
        return next((gap for gap in gaps if gap.cause != NO_BYTES), None)

    def empty_files(self) -> list[str]:
        """Return the files with no records, but for the empty pages of a list that has some."""
        excused = {page.file for page in self._pages} if any(page.count for page in self._pages) else set()
        return [name for name in self._empty_files if name not in excused]
