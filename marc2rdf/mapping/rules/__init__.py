"""The mapping rules, grouped by meaning. Rules on one tag run in the order in which they are imported."""

from marc2rdf.mapping.rules import (  # noqa: F401
    administration,
    classification,
    coded,
    content,
    contributions,
    coverage,
    identifiers,
    items,
    music,
    notes,
    online,
    physical,
    provision,
    relations,
    subjects,
    titles,
)

# isort: split
# Last, since it borrows rules from the others.
from marc2rdf.mapping.rules import authorities  # noqa: F401
