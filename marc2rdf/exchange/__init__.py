"""The ways in which a catalogue goes out to others: exports, dumps, and a push to an external store."""
