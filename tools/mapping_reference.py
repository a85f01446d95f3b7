"""Writes the mapping reference from the examples that the rules carry."""

import re

from marc2rdf.mapping import rule_set
from marc2rdf.mapping.engine.examples import example
from marc2rdf.mapping.engine.rule import Rule
from marc2rdf.marc.record import Kind

_INTRODUCTION = """# Mapping reference

`make generate` writes this page from the rules in `marc2rdf/mapping/rules/`. Each example is a test.

`→ work title/mainTitle = X` reads: from the Work, that path of properties gives exactly these values.
Properties and classes are BIBFRAME's unless they have a prefix; `label`, `value` and `type` are RDF's;
`relators/aut` is a code at id.loc.gov. `#` is a blank. [The mapping](mapping.md) explains the whole.
"""


def mapping_reference() -> str:
    sections = [_INTRODUCTION]
    for kind in rule_set().by_tag:
        sections.append(f"## {kind.title()} records\n")
        for rule in _in_order(kind):
            shown = example(rule)
            lines = "\n".join(re.sub(r"\b(bflc|madsrdf|skos|owl|m)_", r"\1:", line) for line in shown.lines)
            sections.append(f"### {', '.join(rule.tags)}\n\n{shown.summary}\n\n```\n{lines}\n```\n")
    return "\n".join(sections)


def _in_order(kind: Kind) -> list[Rule]:
    """Return the rules in the order of their first tags, the leader first."""
    rules = (rule for rule in rule_set().all() if rule.kind == kind)
    return sorted(rules, key=lambda rule: rule.tags[0].replace("LDR", "000"))
