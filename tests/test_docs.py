"""The manual keeps up with the product."""

import re
from dataclasses import fields
from pathlib import Path

import pytest

from marc2rdf.settings import Settings
from tools.generate import generated_files

ROOT = Path(__file__).parents[1]


def test_every_setting_is_documented():
    page = (ROOT / "docs/commands.md").read_text()
    names = [setting.name.replace("_", "-") for setting in fields(Settings)]
    assert [name for name in names if f"| `{name}` |" not in page] == []


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for link, anchor in re.findall(
        r"""(?:\]\(|src=")(?!http)([\w/.-]*)(?:#([\w-]+))?[)"]""", page.read_text("utf-8")
    ):
        target = page.parent / link if link else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], (
                link
            )


def test_every_generated_file_is_current():
    stale = [path for path, text in generated_files().items() if (ROOT / path).read_text("utf-8") != text]
    assert stale == [], "run `make generate`"
