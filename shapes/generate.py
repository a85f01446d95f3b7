"""Writes the rules as Turtle documents."""

from marc2rdf.iris import DEFAULT_BASE
from marc2rdf.shapes.levels import level_rules
from marc2rdf.shapes.warnings import applicable_rules, format_rules
from marc2rdf.vocab.turtle import header


def documents() -> dict[str, str]:
    rules = {
        "full": level_rules("full"),
        "minimal": level_rules("minimal"),
        "applicable": applicable_rules(),
        "format": format_rules(),
    }
    start = header(DEFAULT_BASE, "rdfs", "sh", "m", "bib", "auth")
    return {name: start + "".join(rule.turtle(name) for rule in each) for name, each in rules.items()}
