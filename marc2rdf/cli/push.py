"""`marc2rdf push`: keep an external store in step."""

from functools import partial
from pathlib import Path

import click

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
    "The graph also has triples that `push` did not send. They were left; --replace removes them.",
    "El grafo tiene además tripletas que `push` no envió. Se conservaron; --replace las elimina.",
)
_TOTALS = Text(
    "The store is in step: {triples} triples sent, {subjects} subjects replaced or removed.",
    "El almacén está al día. Tripletas enviadas: {triples}; sujetos reemplazados o eliminados: {subjects}.",
)
_UNCHECKED = Text(
    "{triples} triples sent, {subjects} subjects replaced or removed. The store was not checked, so it may "
    "lack what was sent before. If it takes queries at another address, give that with --query-endpoint; if "
    "it was emptied or restored, use --replace. {cause}",
    "Tripletas enviadas: {triples}; sujetos reemplazados o eliminados: {subjects}. No se comprobó el "
    "almacén, y puede faltarle lo enviado antes. Si recibe consultas en otra dirección, indíquela con "
    "--query-endpoint; si fue vaciado o restaurado, use --replace. {cause}",
)


@subcommand(COMMANDS["push"])
@catalog_option
@option(
    "--endpoint",
    metavar="URL",
    help=Text("Where the store takes updates.", "Dónde recibe cambios el almacén."),
)
@option(
    "--query-endpoint",
    metavar="URL",
    help=Text(
        "Where it takes queries, if elsewhere, so that it can be checked.",
        "Dónde recibe consultas, si es en otra dirección, para poder comprobarlo.",
    ),
)
@option("--graph", metavar="IRI", help=Text("The graph to keep in step.", "El grafo que se mantiene al día."))
@option(
    "--replace",
    is_flag=True,
    help=Text("Empty the graph first, and send everything.", "Vacía antes el grafo y lo envía todo."),
)
@option(
    "--adopt",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help=Text(
        "The dump that the store's own loader put in the graph. Send only what changed since.",
        "El volcado que el cargador del almacén puso en el grafo. Envía solo lo que cambió desde entonces.",
    ),
)
def command(
    catalog: Path,
    endpoint: str | None,
    query_endpoint: str | None,
    graph: str | None,
    replace: bool,
    adopt: Path | None,
) -> None:
    from marc2rdf.catalog import Catalog
    from marc2rdf.exchange.push import push

    settings = Catalog(catalog).settings()
    endpoint, graph = endpoint or settings.update_endpoint or settings.endpoint, graph or settings.graph
    if not endpoint or not graph:
        raise SettingsError(_NO_STORE)
    with progress_bar() as show:
        pushed = push(
            Catalog(catalog),
            endpoint,
            graph,
            replace=replace,
            adopt=adopt,
            query_endpoint=query_endpoint,
            progress=partial(show, Text("Sending", "Enviando")),
            reading_progress=partial(show, Text("Reading the dump", "Leyendo el volcado")),
        )
    if pushed.found_others:
        log.info(_OTHERS)
    totals = {"triples": number(pushed.sent_triples), "subjects": number(pushed.cleared_subjects)}
    if pushed.unchecked:
        log.warning(_UNCHECKED.format(cause=pushed.unchecked, **totals))
    else:
        log.info(_TOTALS.format(**totals))
