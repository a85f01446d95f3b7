"""The command line. Each command is a module of its name, imported only when it runs."""

import importlib
import os
import sys

import click

from marc2rdf.cli.console import log, log_traceback, logging_to_console, translate
from marc2rdf.cli.options import common_options
from marc2rdf.errors import Marc2RdfError
from marc2rdf.i18n import Text

COMMANDS = {
    "demo": Text("Load the bundled sample and serve it.", "Carga la muestra incluida y la publica."),
    "convert": Text("Convert records to RDF or MARC.", "Convierte registros a RDF o a MARC."),
    "validate": Text("Judge records against a level.", "Evalúa registros según un nivel."),
    "load": Text("Make or update a catalogue.", "Crea o actualiza un catálogo."),
    "delete": Text("Delete records from a catalogue.", "Elimina registros de un catálogo."),
    "undo": Text("Take back the last load or deletion.", "Deshace la última carga o eliminación."),
    "status": Text("Say how a catalogue is, and what is due.", "Informa del estado de un catálogo."),
    "serve": Text("Serve the site and the SPARQL endpoint.", "Publica el sitio y el servicio SPARQL."),
    "query": Text("Run a SPARQL query.", "Ejecuta una consulta SPARQL."),
    "report": Text("Judge the records of a catalogue.", "Evalúa los registros de un catálogo."),
    "export": Text("Write a catalogue out as RDF or MARC.", "Exporta un catálogo como RDF o MARC."),
    "dump": Text("Write the files that /dumps offers.", "Genera los archivos que ofrece /dumps."),
    "rebuild": Text("Remake graph, search and findings.", "Rehace el grafo, la búsqueda y los hallazgos."),
    "backup": Text("Make a consistent copy of a catalogue.", "Hace una copia consistente de un catálogo."),
    "push": Text("Keep an external SPARQL store in step.", "Mantiene al día un almacén SPARQL externo."),
    "shapes": Text("Print shapes for other SHACL engines.", "Imprime formas para otros motores SHACL."),
    "explain": Text("Explain a tag, subfield or position.", "Explica una etiqueta, subcampo o posición."),
}
_ABOUT = Text(
    "Publish a library catalogue as linked data, and judge its records.",
    "Publica el catálogo de una biblioteca como datos enlazados y evalúa sus registros.",
)
_ERROR = Text("Error: {cause}", "Error: {cause}")
_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"marc2rdf.cli.{cmd_name}").command
        return command

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_paragraph()
        formatter.write_text(translate(_ABOUT))

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section(translate(Text("Commands", "Comandos"))):
            formatter.write_dl([(name, translate(summary)) for name, summary in COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> object:
        ctx.with_resource(logging_to_console(ctx))
        try:
            return super().invoke(ctx)
        except Marc2RdfError as error:
            log_traceback()
            log.error(_ERROR.format(cause=error.text))
        except KeyboardInterrupt:
            log.error(Text("Interrupted.", "Interrumpido."))
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            # Whoever read our output has enough; keep the flush at exit from failing too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(_PIPE_CLOSED)
        except OSError as error:
            log_traceback()
            file = f"{error.filename}: " if error.filename else ""
            log.error(_ERROR.format(cause=f"{file}{error.strerror or error}"))
        raise click.exceptions.Exit(2)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.version_option(package_name="marc2rdf")
@common_options
def main() -> None:
    pass
