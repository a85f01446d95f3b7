"""The embedded store: Oxigraph, with a folder for each generation of the graph."""
