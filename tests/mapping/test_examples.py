"""The example that each rule carries."""

import pytest

from marc2rdf.mapping import rule_set
from marc2rdf.mapping.engine.examples import example, unmet_facts
from marc2rdf.mapping.engine.rule import expanded

RULES = rule_set().all()


@pytest.mark.parametrize("rule", RULES, ids=[f"{rule.kind[:4]}-{rule.tags[0]}-{rule.name}" for rule in RULES])
def test_a_rule_gives_what_its_example_says(rule):
    shown = example(rule)
    assert shown.summary and any(fact.values for fact in shown.facts)
    assert rule.tags == ("LDR",) or any(field.tag in expanded(rule.tags) for field in shown.record.fields)
    assert unmet_facts(rule, rule_set()) == []
