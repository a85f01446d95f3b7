"""`python -m marc2rdf.vocab` rewrites the Turtle after a table changes."""

from pathlib import Path

from marc2rdf.vocab.generate import generated

for name, content in generated().items():
    Path(__file__).with_name(name).write_text(content, "utf-8")
