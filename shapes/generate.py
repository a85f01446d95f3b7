"""Writes the rules as Turtle documents."""

from marc2rdf.shapes.applicable import applicable_rules
from marc2rdf.shapes.format import format_rules
from marc2rdf.shapes.levels import level_rules
from marc2rdf.vocab.turtle import header


def documents() -> dict[str, str]:
    rules = {
        "full": level_rules("full"),
        "minimal": level_rules("minimal"),
        "applicable": applicable_rules(),
        "format": format_rules(),
    }
    start = header("rdfs", "sh", "m", "bib", "auth", "cepal")
    return {name: start + "".join(rule.turtle(name) for rule in each) for name, each in rules.items()}
