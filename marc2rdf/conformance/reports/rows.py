"""A finding as a row of the CSV and JSON reports."""

from marc2rdf.conformance.verdict import Finding

COLUMNS = ("file", "position", "kind", "id", "severity", "rule", "field", "message")
Row = tuple[str, int, str, str, str, str, str, str]


def row(file: str, position: int, kind: str, identifier: str, finding: Finding, language: str) -> Row:
    message = finding.text.to(language)
    return (file, position, kind, identifier, finding.severity, finding.rule, finding.field, message)


def csv_cell(value: object) -> object:
    """Return a value that is safe in a CSV cell.

    A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text.
    """
    if isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@") and value != "-":
        return "'" + value
    return value
