"""From MARC 21 to the BIBFRAME layer and the Publication: the rules, and the engine that runs them."""

from functools import lru_cache

from marc2rdf.mapping import rules
from marc2rdf.mapping.engine.own_rules import load_own_rules
from marc2rdf.mapping.engine.rule import RuleSet, declared_in
from marc2rdf.settings import OwnFile


@lru_cache(maxsize=8)
def rule_set(own_files: tuple[OwnFile, ...] = ()) -> RuleSet:
    """Return our rules, followed by those in a library's own files. Each process runs a file once."""
    own = [declaration for file in own_files for declaration in load_own_rules(file)]
    return RuleSet([*declared_in(rules.__name__), *own])
