"""The one place where text is escaped into N-Triples."""

_ESCAPES = {code: f"\\u{code:04X}" for code in range(32) if code != 9} | str.maketrans(
    {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"}
)


def literal(text: str) -> str:
    """A quoted string. Append `@es` or `^^<datatype>` where one is known."""
    if '"' in text or "\\" in text or not text.isprintable():
        text = text.translate(_ESCAPES)
    return f'"{text}"'


def escaped(texts: list[str]) -> tuple[str, ...]:
    """What goes between the quotes of each. Quicker than one by one, since most need no change."""
    if "\\" in (whole := "".join(texts)) or not whole.isprintable():
        return tuple([literal(text)[1:-1] for text in texts])
    return tuple([text.replace('"', '\\"') for text in texts] if '"' in whole else texts)
