"""`python -m marc2rdf.shapes` rewrites the generated shapes after a table changes."""

from pathlib import Path

from marc2rdf.shapes.generate import documents

for name, content in documents().items():
    Path(__file__).with_name(f"{name}.ttl").write_text(content, "utf-8")
