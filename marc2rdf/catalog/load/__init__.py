"""All that changes a catalogue. `steps.py` runs the numbered steps in order, inside one transaction."""
