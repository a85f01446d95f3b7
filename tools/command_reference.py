"""Writes the command reference from each command's own --help."""

from click.testing import CliRunner

from marc2rdf.cli import COMMANDS, main

_WIDTH = 110
_INTRODUCTION = """# Command reference

`make generate` writes this page from each command's `--help`. With `--lang es` the help is in Spanish.
[Commands and settings](commands.md) explains what they share.
"""


def command_reference() -> str:
    sections = [f"## {name}\n\n```\n{_help(name)}```\n" for name in COMMANDS]
    return "\n".join([_INTRODUCTION, *sections])


def _help(command: str) -> str:
    arguments = [command, "--lang", "en", "--help"]
    return (
        CliRunner()
        .invoke(main, arguments, prog_name="marc2rdf", terminal_width=_WIDTH, catch_exceptions=False)
        .stdout
    )
