"""A private Virtuoso in the catalogue's folder, which runs for as long as any process uses it."""
