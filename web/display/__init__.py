"""What the pages show, made from what the catalogue gives. Views choose it; templates draw it."""
