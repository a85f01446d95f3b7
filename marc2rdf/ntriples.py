"""The one place where text is escaped into N-Triples."""


def literal(text: str) -> str:
    """A quoted string. Append `@es` or `^^<datatype>` where one is known."""
    if '"' in text or "\\" in text or "\n" in text or "\r" in text:
        text = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    return f'"{text}"'
