"""Keeps a catalogue's private store running while it is served."""

import logging
import time
from contextlib import ExitStack
from typing import NoReturn

from marc2rdf.catalog.catalog import Catalog
from marc2rdf.errors import Marc2RdfError
from marc2rdf.i18n import Text
from marc2rdf.stores.interface import Query

_PAUSE_SECONDS = 3

_log = logging.getLogger(__name__)


def watch_store(catalog: Catalog) -> NoReturn:
    """Ask the store again and again, which starts it, brings it up to date and follows a rebuild."""
    held, logged = ExitStack(), Text("", "")
    while True:
        try:
            with ExitStack() as next_held:
                _ask(catalog, next_held)
                # The new hold comes first, or the store would stop in between.
                held, earlier = next_held.pop_all(), held
            earlier.close()
            logged = Text("", "")
        except (Marc2RdfError, OSError) as error:
            text = error.text if isinstance(error, Marc2RdfError) else Text(str(error), str(error))
            if text != logged:
                _log.error(logged := text)
        time.sleep(_PAUSE_SECONDS)


def _ask(catalog: Catalog, holds: ExitStack) -> None:
    with catalog.view() as view:
        store, generation = view.store, view.generation
        if store.is_embedded or store.is_external or not view.has_graph:
            return
    holds.enter_context(store.opened(generation))(Query("ASK { }", {}, seconds=30))
