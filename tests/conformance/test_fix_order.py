"""The order in which to fix rules."""

from marc2rdf.conformance.reports.fix_order import FixStep, fix_order


def test_the_fix_order_looks_past_rules_that_gain_no_record_alone():
    signatures = {frozenset(): 1, frozenset("ab"): 10, frozenset("c"): 2, frozenset("ac"): 1}
    assert fix_order(signatures) == [FixStep("a", 1), FixStep("b", 11), FixStep("c", 14)]
