"""Character encodings: finding the one that a record is in, and decoding those of MARC."""
