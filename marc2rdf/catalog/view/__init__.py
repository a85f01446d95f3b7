"""All that reads a catalogue."""

from marc2rdf.catalog.view.browsing import Browsing
from marc2rdf.catalog.view.exporting import Exporting
from marc2rdf.catalog.view.overview import Overview
from marc2rdf.catalog.view.searching import Searching


class View(Browsing, Searching, Overview, Exporting):
    """All that can be read of one state of a catalogue. It never waits for a load."""
