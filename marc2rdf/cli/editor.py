"""`marc2rdf editor`: add YASQE to the query page."""

from pathlib import Path

import click

from marc2rdf.cli.console import log
from marc2rdf.cli.options import catalog_option, option, subcommand
from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.settings import FILE_NAME

_HELP = Text(
    "Add the editor, YASQE, to the query page. SOURCE is the address of an npm registry, or the address or "
    "the file of the package (.tgz). Without it, npm fetches the package. Its checksums are verified.",
    "Agrega el editor, YASQE, a la página de consultas. SOURCE es la dirección de un registro de npm, o la "
    "dirección o el archivo del paquete (.tgz). Si se omite, lo obtiene npm. Se verifican sus sumas de "
    "control.",
)
_NO_CATALOG = Text(
    "There is no catalogue in {path}. Name one with --catalog, or use --all.",
    "No hay un catálogo en {path}. Indique uno con --catalog, o use --all.",
)
_INSTALLED = Text("YASQE {version} is in {path}.", "YASQE {version} está en {path}.")


@subcommand(_HELP)
@click.argument("source", required=False)
@catalog_option
@option(
    "--all",
    "for_all",
    is_flag=True,
    help=Text(
        "Put it in marc2rdf's own folder, for every catalogue and the demo.",
        "Lo guarda en la carpeta de marc2rdf, para todos los catálogos y la demostración.",
    ),
)
def command(source: str | None, catalog: Path, for_all: bool) -> None:
    from marc2rdf.web import editor

    if not (for_all or (catalog / FILE_NAME).is_file()):
        raise CatalogError(_NO_CATALOG.format(path=catalog))
    folder = editor.SHARED_FOLDER if for_all else catalog / editor.FOLDER_NAME
    editor.install(folder, source)
    log.info(_INSTALLED.format(version=editor.VERSION, path=folder))
