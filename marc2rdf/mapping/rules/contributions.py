"""Rules for who made a work."""

from collections.abc import Iterator
from itertools import takewhile

from marc2rdf.mapping.common.codes import scope
from marc2rdf.mapping.common.headings import agent, named
from marc2rdf.mapping.common.roles import role_name, roles
from marc2rdf.mapping.engine.rule import rule, rule_in_context
from marc2rdf.marc.record import Field, Record
from marc2rdf.rdf.values import WORK, Part, Statement, part


@rule_in_context("100 110 111")
def main_entry(field: Field, record: Record) -> Iterator[Statement]:
    """The main agent. With no role given, that of a book or an article is its author.

    100 1# $a Pérez, José Á.
    → work contribution/agent/label = Pérez, José Á.
    → work contribution/role = relators/aut
    """
    if field.has("t"):
        yield WORK, "expressionOf", named(field, "expression")
        name = list(takewhile(lambda subfield: subfield[0] != "t", field.subfields))
        field = Field(field.tag, field.ind1, field.ind2, name + field.only("4"))
    implied = "aut" if record.leader[6:8] in ("am", "aa") else "ctb"
    yield WORK, "contribution", _contribution("Contribution PrimaryContribution", field, implied)


@rule("700 710 711 720")
def added_entry(field: Field) -> Iterator[Statement]:
    """Another agent, with every role. With none, it is a contributor.

    700 1# $a Paz, Ana, $e ed. y trad.
    → work contribution/agent/label = Paz, Ana
    → work contribution/role = relators/edt | relators/trl
    """
    if not field.has("t"):
        yield WORK, "contribution", _contribution("Contribution", field, "ctb")


def _contribution(types: str, field: Field, implied: str) -> Part | None:
    its_roles = roles(field, implied)
    contributor = agent(field, tuple(map(role_name, its_roles)))
    return contributor and part(types, agent=contributor, role=its_roles, **scope(field))
