"""Where data goes: standard output, or a file that appears only once it is whole."""

import gzip
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

import click

from marc2rdf.cli.options import option
from marc2rdf.i18n import Text

_BUFFER = 1 << 18
_SUFFIXES = {
    ".nt": "nt",
    ".ttl": "ttl",
    ".jsonld": "jsonld",
    ".json": "jsonld",
    ".rdf": "rdfxml",
    ".marcxml": "marcxml",
    ".xml": "marcxml",
    ".mrc": "mrc",
}

format_option = option(
    "--to",
    type=click.Choice(list(dict.fromkeys(_SUFFIXES.values()))),
    help=Text(
        "The output format. Default: by the suffix of -o, else Turtle.",
        "El formato de salida. Por omisión, según la extensión de -o; si no, Turtle.",
    ),
)
layers_option = option(
    "--layers",
    default="bibframe,marc",
    metavar="bibframe,marc",
    callback=lambda _ctx, _option, names: tuple(name.strip() for name in names.split(",")),
    help=Text("The layers of RDF to write. Default: both.", "Las capas de RDF. Por omisión, ambas."),
)


def suffix_of(path: Path | None) -> str:
    """The suffix that names the format, under any .gz."""
    return Path(path.name.lower().removesuffix(".gz")).suffix if path else ""


def chosen_format(to: str | None, path: Path | None) -> str:
    return to or _SUFFIXES.get(suffix_of(path), "ttl")


@contextmanager
def open_output(path: Path | None) -> Iterator[IO[bytes]]:
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    # A device, a pipe or a link has to be written where it is.
    in_place = path.is_symlink() or (path.exists() and not path.is_file())
    partial = path if in_place else path.with_name(f".{path.name}.partial")
    try:
        file = partial.open("wb", _BUFFER)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        with file:
            if path.suffix.lower() == ".gz":
                # No name or time in the header: the same records give the same bytes.
                with gzip.GzipFile("", "wb", 6, file, mtime=0) as compressed:
                    yield cast(IO[bytes], compressed)
            else:
                yield file
        if not in_place:
            partial.replace(path)
    finally:
        if not in_place:
            partial.unlink(missing_ok=True)
