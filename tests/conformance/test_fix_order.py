"""The order in which to fix rules."""

from marc2rdf.conformance.reports.fix_order import Step, fix_order


def test_the_way_up_looks_past_rules_that_free_nobody_alone():
    signatures = {frozenset(): 1, frozenset("ab"): 10, frozenset("c"): 2, frozenset("ac"): 1}
    assert fix_order(signatures) == [Step("a", 1), Step("b", 11), Step("c", 14)]
