"""Makes the tables' rows by reading the triples that the graph has, so that the two cannot disagree."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

import pyoxigraph as ox

from marc2rdf.catalog.catalog_record import CatalogRecord
from marc2rdf.catalog.read import View
from marc2rdf.exchange.tables.columns import (
    CONTRIBUTIONS,
    ENTITIES,
    PUBLICATIONS,
    ROLES,
    SUBJECTS,
    Cell,
    Column,
    Row,
    Table,
)
from marc2rdf.linking.kinds import KINDS
from marc2rdf.linking.links import Links
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.serializing import parse_ntriples

# What is said of one thing: the distinct values of each property, such as `schema:author`, in order.
Values = dict[str, list[str]]
_NAMING = (*ROLES.values(), "schema:about", "schema:publisher", "m:city")


class PublicationFacts(NamedTuple):
    """What a worker finds of one record: its simple layer, and the relators of each agent's IRI."""

    id: str
    values: Values
    relators: Values


def publication_facts(made: CatalogRecord, links: Links) -> PublicationFacts | None:
    """Return the facts of a bibliographic record. An authority record is no publication, and gives None."""
    record, iris = made.published.record, made.published.configuration.iris
    if record.kind == "authority":
        return None
    relators: Values = {}
    for agent in made.published.publication.contributors:
        relators.setdefault(iris.base + links.target(agent.path), []).extend(agent.roles)
    return PublicationFacts(
        record.id, _values(made.simple_triples(links), iris.instance(record.id), iris), relators
    )


def publication_rows(facts: PublicationFacts, view: View) -> Iterator[tuple[Table, Row]]:
    """Yield a publication's row, and those of its contributions and its subjects."""
    values, iris = facts.values, view.iris
    paths = (iris.path(iri) for name in _NAMING for iri in values.get(name, ()))
    labels = {iris.base + path: each.label for path, each in view.headings(filter(None, paths)).items()}
    schema = iris.namespace("schema")
    schema_type = next(each.removeprefix(schema) for each in values["rdf:type"] if each.startswith(schema))
    given = {"id": facts.id, "iri": iris.instance(facts.id), "type": schema_type}
    yield PUBLICATIONS, given | _cells(PUBLICATIONS, values, labels)
    for role, name in ROLES.items():
        for position, iri in enumerate(values.get(name, ()), 1):
            row: Row = {
                "id": facts.id,
                "agent_iri": iri,
                "name": labels.get(iri),
                "role": role,
                "position": position,
                "relators": list(dict.fromkeys(facts.relators.get(iri, ()))),
            }
            yield CONTRIBUTIONS, row
    for iri in values.get("schema:about", ()):
        yield SUBJECTS, {"id": facts.id, "subject_iri": iri, "label": labels.get(iri)}


def entity_rows(view: View) -> Iterator[tuple[Table, Row]]:
    for kind in KINDS:
        for entity in view.entities_of(kind):
            iri = view.iris.base + entity.path
            given = {"iri": iri, "kind": kind, "type": entity.type.rpartition("_")[2], "label": entity.label}
            values = _values(view.entity_triples(entity.path), iri, view.iris)
            yield ENTITIES, given | _cells(ENTITIES, values, {})


def _values(triples: bytes, subject: str, iris: Iris) -> Values:
    names, found = _property_names(iris), dict[str, dict[str, None]]()
    for quad in parse_ntriples(triples):
        name, node, value = names.get(quad.predicate.value), quad.subject, quad.object
        if (
            name
            and not isinstance(node, ox.Triple)
            and not isinstance(value, ox.Triple)
            and node.value == subject
        ):
            found.setdefault(name, {})[value.value] = None
    return {name: list(values) for name, values in found.items()}


@cache
def _property_names(iris: Iris) -> dict[str, str]:
    """Return the short name of each property that the tables read, by its IRI."""
    of_columns = (
        name for table in (PUBLICATIONS, ENTITIES) for column in table.columns for name in column.properties
    )
    parted = (name.split(":") for name in ("rdf:type", *_NAMING, *of_columns))
    return {iris.namespace(prefix) + local: f"{prefix}:{local}" for prefix, local in parted}


def _cells(table: Table, values: Values, labels: Mapping[str, str]) -> dict[str, Cell]:
    """Return the cells of the columns that properties give."""
    return {column.name: _cell(column, values, labels) for column in table.columns if column.properties}


def _cell(column: Column, values: Values, labels: Mapping[str, str]) -> Cell:
    found = list(dict.fromkeys(value for name in column.properties for value in values.get(name, ())))
    if column.form == "code":
        found = [iri.rpartition("/")[2] for iri in found]
    elif column.form == "label":
        found = [labels.get(iri, "") for iri in found]
    if column.type == "list":
        return found
    if not found:
        return None
    if column.type == "integer":
        return int(found[0])
    return float(found[0]) if column.type == "decimal" else found[0]
