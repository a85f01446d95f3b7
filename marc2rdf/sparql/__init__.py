"""Public SPARQL: a guard, and a pool of worker processes that can be ended."""
