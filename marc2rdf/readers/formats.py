"""The input formats by name. Light, because --help lists them."""

FORMAT_NAMES = ("mrc", "marcxml", "json", "mrk", "aleph", "isis-iso", "isis-id", "isis-mst", "pica")
