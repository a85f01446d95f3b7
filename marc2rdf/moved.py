"""Keeps the released import paths of modules that have moved, for programs that were written against them."""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# The modules of the classes that the public API takes or gives.
MOVED = {
    "marc2rdf.catalog.view": "marc2rdf.catalog.read",
    "marc2rdf.iris": "marc2rdf.rdf.iris",
    "marc2rdf.language": "marc2rdf.i18n",
    "marc2rdf.privacy": "marc2rdf.marc.privacy",
    "marc2rdf.record": "marc2rdf.marc.record",
    "marc2rdf.workers": "marc2rdf.parallel",
}


class MovedModules(MetaPathFinder, Loader):
    """Imports the new module under the old name."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
