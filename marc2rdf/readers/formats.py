"""The input formats by name. Light, because --help lists them."""

FORMAT_NAMES = ("mrc", "marcxml", "mrk", "aleph")
