"""`marc2rdf demo`: the bundled sample, in a catalogue that goes when the server stops."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.options import subcommand
from marc2rdf.cli.serve import port_option, serve_catalog
from marc2rdf.settings import Settings


@subcommand(COMMANDS["demo"])
@port_option
def command(port: int | None) -> None:
    from marc2rdf import sample
    from marc2rdf.catalog import Catalog

    with suppress(KeyboardInterrupt), TemporaryDirectory(prefix="marc2rdf-demo-") as folder:
        Catalog(folder).load(*sample.paths(), base=f"http://localhost:{port or Settings().port}/")
        Catalog(folder).dump()
        serve_catalog(Path(folder), port=port)
