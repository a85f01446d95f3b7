"""The generations of a graph in Virtuoso. A first load or a rebuild makes a database; updates change it."""

import errno
import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import ClassVar

from marc2rdf.errors import CatalogError, QueryError
from marc2rdf.i18n import Text
from marc2rdf.stores.asking import ask_server
from marc2rdf.stores.folders import remove_unless_read
from marc2rdf.stores.http_client import Credentials, StoreClient
from marc2rdf.stores.interface import DAMAGED, REPLACED, Graph, GraphWriter, Query, QueryResult
from marc2rdf.stores.virtuoso.bulk_loader import GRAPH
from marc2rdf.stores.virtuoso.configuration import DATABASE, LOOPBACK, PASSWORDS, READER, passwords
from marc2rdf.stores.virtuoso.database import STATE, Database
from marc2rdf.stores.virtuoso.writers import ChangeWriter, FirstWriter

_NAME = "virtuoso-"
_MAY_NOT_RUN = Text(
    "Virtuoso must write in {path}, and this user may not. Run the command as the catalogue's owner.",
    "Virtuoso debe escribir en {path}, y este usuario no puede. Ejecute la orden como dueño del catálogo.",
)
_STOPPED = Text(
    "Virtuoso stopped during the query, perhaps at its memory limit. Narrow the query, or try again shortly.",
    "Virtuoso se detuvo durante la consulta, quizá por su límite de memoria. Acótela o reintente en breve.",
)
_CHANGED_MEANWHILE = Text(
    "The catalogue changed as the backup began. Run it again.",
    "El catálogo cambió al comenzar la copia. Ejecútela de nuevo.",
)
_APPLIED_LATER = Text(
    "The graph lacks the last change, and will get it only at its next use. {cause}",
    "Al grafo le falta el último cambio, y solo lo recibirá en su próximo uso. {cause}",
)

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class VirtuosoStore:
    """The private Virtuoso of a catalogue. A reader may get a later generation than it asks for."""

    is_external: ClassVar[bool] = False
    is_embedded: ClassVar[bool] = False
    catalog: Path

    def writer(self, generation: int, *, from_scratch: bool, records: int) -> GraphWriter:
        if from_scratch:
            return FirstWriter(Database(self.catalog / "graph" / f"{_NAME}{generation}"), generation, records)
        return ChangeWriter(self._database(generation - 1).changes(generation))

    @contextmanager
    def opened(self, generation: int) -> Iterator[Graph]:
        with self._in_use(generation) as database:
            # Now, so that the first query's time is its own.
            with database.answering(generation):
                pass
            yield partial(_ask, database, generation)

    def is_damaged(self, generation: int) -> bool:
        try:
            return not self._database(generation).is_whole(generation)
        except CatalogError as error:
            return error.text == DAMAGED
        except PermissionError:
            return False  # A query says why it cannot be used.

    def copy(self, generation: int, catalog: Path) -> None:
        """Copy the file as its last checkpoint left it. Queries go on meanwhile, and a change waits."""
        with self._in_use(generation) as database, database.settled(generation) as state:
            if state.applied != generation:
                raise CatalogError(_CHANGED_MEANWHILE)
            (target := Database(catalog / "graph" / database.folder.name)).create_folder()
            for name in (DATABASE, PASSWORDS, STATE):
                shutil.copy(database.folder / name, target.folder / name)
        with target.server.in_use():
            target.server.start()
            # Virtuoso's own check: it reads every page, and stops at one that is damaged.
            target.server.run(["backup '/dev/null'"])

    def clean_up(self, generation: int) -> None:
        """It also applies the changes that are committed."""
        committed = self._folders(generation)
        for path in self._folders(None)[len(committed) :]:
            Database(path).remove()
        current = committed[-1:]
        for path in (self.catalog / "graph").glob("*"):
            if path not in current:
                remove_unless_read(path)
        if current and not self.is_damaged(generation):
            try:
                with self._in_use(generation) as database, database.settled(generation):
                    database.remove_changes(generation)
            except CatalogError as error:
                Database(current[0]).remove_changes(generation)
                _log.warning(_APPLIED_LATER.format(cause=error.text))

    @contextmanager
    def _in_use(self, generation: int) -> Iterator[Database]:
        database = self._database(generation)
        try:
            with database.server.in_use():
                yield database
        except OSError as error:
            if not database.folder.exists():
                raise CatalogError(REPLACED) from None
            if isinstance(error, PermissionError) or error.errno == errno.EROFS:
                raise CatalogError(_MAY_NOT_RUN.format(path=database.folder)) from None
            raise

    def _database(self, generation: int) -> Database:
        """Return the database of the last first load or rebuild up to a generation."""
        if folders := self._folders(generation):
            return Database(folders[-1])
        raise CatalogError(REPLACED if self._folders(None) else DAMAGED)

    def _folders(self, up_to: int | None) -> list[Path]:
        found = {
            int(path.name.removeprefix(_NAME)): path
            for path in (self.catalog / "graph").glob(f"{_NAME}[0-9]*")
        }
        return [found[first] for first in sorted(found) if up_to is None or first <= up_to]


def _ask(database: Database, generation: int, query: Query) -> QueryResult:
    """Ask twice if the server stops meanwhile, since the cause is most likely another query."""
    try:
        return _ask_once(database, generation, query)
    except CatalogError as error:
        if error.text != _STOPPED:
            raise
    return _ask_once(database, generation, query)


def _ask_once(database: Database, generation: int, query: Query) -> QueryResult:
    with database.answering(generation) as started:
        credentials = Credentials(READER, passwords(database.folder).reader)
        client = StoreClient(f"http://{LOOPBACK}:{started.http_port}/sparql-auth", query.seconds, credentials)
        try:
            return ask_server(client, GRAPH, query, is_virtuoso=True)
        except QueryError:
            if database.server.has_found_damage():
                raise CatalogError(DAMAGED) from None
            if database.server.has_ended(started):
                raise CatalogError(_STOPPED) from None
            raise
