"""All that writes to a catalogue: a transaction, and the steps that it runs."""
