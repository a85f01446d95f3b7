"""Makes the shapes from the vocabulary's tables."""
