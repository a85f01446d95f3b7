"""Exports the tables to a folder: all four or none, and never over a file that somebody else made."""

import hashlib
import json
import os
import shutil
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from marc2rdf.catalog.read import View
from marc2rdf.errors import Marc2RdfError
from marc2rdf.exchange.export import export
from marc2rdf.exchange.tables.files import file_names, writing_tables
from marc2rdf.i18n import Text

# The SHA-256 of each table that was written in the folder. Only a file that still has it is replaced.
_MANIFEST = ".marc2rdf-tables.json"
_NOT_OURS = Text(
    "{path} was not written by this command, or has been changed since. Move it, or choose another folder.",
    "{path} no fue escrito por esta orden, o se modificó después. Muévalo o elija otra carpeta.",
)


def export_tables(view: View, folder: Path, to: str, jobs: int = 1) -> list[Text]:
    """Write the tables as `csv` or `parquet`. Return a message for each record that was left out."""
    names = file_names(to)
    _refuse_other_files(folder, names)
    with ExitStack() as on_failure:
        if not folder.is_dir():
            folder.mkdir()
            on_failure.callback(_remove_if_empty, folder)
        with TemporaryDirectory(".partial", ".tables.", folder) as temporary:
            staging = Path(temporary)
            with writing_tables(view, [to], staging.joinpath) as add, Path(os.devnull).open("wb") as nowhere:
                _, problems = export(view, nowhere, "nt", ("simple",), jobs=jobs, tabulate=add)
            sums = _recorded_sums(folder) | {name: sha256(staging / name) for name in names}
            (staging / _MANIFEST).write_text(json.dumps(sums))
            # Again, since an export may take an hour.
            _refuse_other_files(folder, names)
            _move_all(staging, folder, [*names, _MANIFEST])
        on_failure.pop_all()
    return problems


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _recorded_sums(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / _MANIFEST).read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


def _refuse_other_files(folder: Path, names: list[str]) -> None:
    sums = _recorded_sums(folder)
    for path in (folder / name for name in (*names, _MANIFEST)):
        if not os.path.lexists(path):
            continue
        is_plain_file = path.is_file() and not path.is_symlink()
        if not is_plain_file or (path.name in names and sums.get(path.name) != sha256(path)):
            raise Marc2RdfError(_NOT_OURS.format(path=path))


def _move_all(staging: Path, folder: Path, names: list[str]) -> None:
    """Put the new files in the place of the old. If one cannot be moved, the old ones all come back."""
    with ExitStack() as on_failure:
        for name in names:
            new, old, target = staging / name, staging / f"{name}.old", folder / name
            if target.exists():
                with suppress(OSError):  # Some file systems have no modes.
                    shutil.copymode(target, new)
                on_failure.callback(_restore, old, target)
                target.replace(old)
            else:
                on_failure.callback(target.unlink, missing_ok=True)
            new.replace(target)
        on_failure.pop_all()


def _restore(old: Path, target: Path) -> None:
    if old.exists():
        old.replace(target)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
