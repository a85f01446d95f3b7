"""The example that each rule carries."""

from pathlib import Path

import pyoxigraph as ox
import pytest

from marc2rdf.iris import Iris
from marc2rdf.mapping import describe
from marc2rdf.mapping.examples import all_rules, example, reference
from marc2rdf.mapping.rules import RULES as REGISTER
from marc2rdf.mapping.triples import curie

IRIS = Iris()
RULES = [(kind, rule) for kind in ("bibliographic", "authority") for rule in all_rules(kind)]


def expanded(name):
    prefix, _, local = curie(name).partition(":")
    return IRIS.namespace(prefix) + local


def short(term):
    if isinstance(term, ox.Literal):
        return term.value
    for prefix in ("bf", "bflc", "skos", "madsrdf"):
        if term.value.startswith(namespace := IRIS.namespace(prefix)):
            return f"{prefix}_{term.value.removeprefix(namespace)}".removeprefix("bf_")
    return term.value.removeprefix("http://id.loc.gov/vocabulary/")


@pytest.mark.parametrize(("kind", "rule"), RULES, ids=[f"{kind[:4]}-{rule.tags[0]}" for kind, rule in RULES])
def test_a_rule_says_what_its_example_does(kind, rule):
    shown = example(rule, kind)
    description = describe(shown.record, IRIS)
    text = description.triples + b"".join([each.triples for each in description.entities] + description.codes)
    triples = list(ox.parse(text, ox.RdfFormat.N_TRIPLES))
    starts = {"work": IRIS.work("1"), "instance": IRIS.instance("1"), "admin": IRIS.instance("1") + "#admin"}
    if description.authority:
        starts["entity"] = IRIS.entity(*description.authority.entity[:2])
    assert shown.summary and any(values for *_, values in shown.facts)
    assert rule.tags == ("LDR",) or any(
        rule in REGISTER[kind].get(field.tag, ()) for field in shown.record.fields
    )
    for start, path, expected in shown.facts:
        nodes = {ox.NamedNode(starts[start])}
        for name in path:
            nodes = {t.object for t in triples if t.subject in nodes and t.predicate.value == expanded(name)}
        assert {short(node) for node in nodes} == expected, path


def test_the_reference_is_current():
    assert (Path(__file__).parents[2] / "docs/mapping-reference.md").read_text("utf-8") == reference()
