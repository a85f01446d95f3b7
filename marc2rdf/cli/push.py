"""`marc2rdf push`: keep an external store in step."""

from functools import partial
from pathlib import Path

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.console import log, progress_bar
from marc2rdf.cli.options import catalog_option, option, subcommand
from marc2rdf.errors import SettingsError
from marc2rdf.i18n import Text, number

_NO_STORE = Text(
    "Name the store with --endpoint and --graph, or in marc2rdf.toml.",
    "Indique el almacén con --endpoint y --graph, o en marc2rdf.toml.",
)
_OTHERS = Text(
    "The graph already had triples. Those about other subjects were left; --replace removes them.",
    "El grafo ya tenía tripletas. Las de otros sujetos se conservaron; --replace las elimina.",
)
_TOTALS = Text(
    "The store is in step: {triples} triples sent, {subjects} subjects replaced or removed.",
    "El almacén está al día. Tripletas enviadas: {triples}; sujetos reemplazados o eliminados: {subjects}.",
)


@subcommand(COMMANDS["push"])
@catalog_option
@option(
    "--endpoint",
    metavar="URL",
    help=Text("Where the store takes updates.", "Dónde recibe cambios el almacén."),
)
@option("--graph", metavar="IRI", help=Text("The graph to keep in step.", "El grafo que se mantiene al día."))
@option(
    "--replace",
    is_flag=True,
    help=Text("Empty the graph first, and send everything.", "Vacía antes el grafo y lo envía todo."),
)
def command(catalog: Path, endpoint: str | None, graph: str | None, replace: bool) -> None:
    from marc2rdf.catalog import Catalog
    from marc2rdf.exchange.push import push

    settings = Catalog(catalog).settings()
    endpoint, graph = endpoint or settings.update_endpoint or settings.endpoint, graph or settings.graph
    if not endpoint or not graph:
        raise SettingsError(_NO_STORE)
    with progress_bar() as show:
        progress = partial(show, Text("Sending", "Enviando"))
        pushed = push(Catalog(catalog), endpoint, graph, replace=replace, progress=progress)
    if pushed.found_others:
        log.info(_OTHERS)
    log.info(_TOTALS.format(triples=number(pushed.sent_triples), subjects=number(pushed.cleared_subjects)))
