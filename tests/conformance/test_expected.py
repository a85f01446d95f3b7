"""The validator against a separate reading of the levels, on real records."""

import csv
from collections import defaultdict

from marc2rdf.conformance import Validator
from marc2rdf.pipeline.reading import Reading


def test_violations_equal_the_independent_list(shared, corpus):
    expected = defaultdict(set)
    with (shared / "expected/violations.csv").open() as file:
        for row in csv.DictReader(file):
            expected[row["file"]].add((int(row["position"]), row["level"], row["rule"]))
    validator = Validator()
    for name, violations in expected.items():
        outcomes = Reading([corpus / name]).run(lambda record: validator.judge(record.whole).broken)
        found = {
            (each.position, level, rule)
            for each in outcomes
            for level, rules in (each.payload or {}).items()
            for rule in rules
        }
        assert (name, sorted(found - violations)[:8], sorted(violations - found)[:8]) == (name, [], [])
