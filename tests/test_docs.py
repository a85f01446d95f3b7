"""The manual keeps up with the product."""

import re
from dataclasses import fields
from pathlib import Path

from marc2rdf.cli import COMMANDS
from marc2rdf.settings import Settings
from tools.generate import generated_files

ROOT = Path(__file__).parents[1]


def test_every_command_and_setting_is_documented():
    page = (ROOT / "docs/commands.md").read_text()
    names = [*COMMANDS, *(setting.name.replace("_", "-") for setting in fields(Settings))]
    assert [name for name in names if f"| `{name}` |" not in page] == []


def test_the_readme_links_lead_somewhere():
    links = re.findall(r"docs/[\w/.-]+\w", (ROOT / "README.md").read_text())
    assert links and [link for link in links if not (ROOT / link).exists()] == []


def test_every_generated_file_is_current():
    stale = [path for path, text in generated_files().items() if (ROOT / path).read_text("utf-8") != text]
    assert stale == [], "run `make generate`"
