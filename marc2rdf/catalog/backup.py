"""Copies a catalogue, with the files that its settings name."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from marc2rdf.catalog import database
from marc2rdf.catalog.state import State, last_commit
from marc2rdf.errors import CatalogError
from marc2rdf.formats.registry import TABLE_FORMATS
from marc2rdf.i18n import Text
from marc2rdf.settings import FILE_NAME, Settings
from marc2rdf.stores import store_for

_NOT_EMPTY = Text("{path} already exists and is not empty.", "{path} ya existe y no está vacía.")


def back_up(folder: Path, target: Path) -> None:
    if target.exists() and any(target.iterdir()):
        raise CatalogError(_NOT_EMPTY.format(path=target))
    settings = Settings.read(folder)
    with closing(database.connect(folder)) as db:
        generation, _ = last_commit(db) or (0, None)
        target.mkdir(parents=True, exist_ok=True)
        if State.read(db).has_graph:
            store_for(settings, folder).copy(generation, target)
        tables = [getattr(settings, f"{name}_table") for name in TABLE_FORMATS]
        for name in (FILE_NAME, settings.logo, *tables, *settings.shapes, *settings.rules):
            if not Path(name).is_absolute() and ".." not in name and (folder / name).is_file():
                (target / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder / name, target / name)
        with closing(sqlite3.connect(target / database.FILE_NAME)) as copy:
            db.backup(copy)
