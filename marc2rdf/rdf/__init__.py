"""RDF: IRIs, the bytes of N-Triples, the other syntaxes, and the tag layer."""
