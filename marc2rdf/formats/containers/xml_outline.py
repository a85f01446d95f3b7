"""Follows the XML around the records: whether it is closed, and what OAI-PMH, SRU and Alma say there."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from marc2rdf.formats.containers.wrappers import Wrapped, Wrapper
from marc2rdf.formats.containers.xml_escapes import unescape
from marc2rdf.formats.paging import Page
from marc2rdf.formats.reader import Envelope, Incomplete, Raw
from marc2rdf.i18n import Text

# A comment, a declaration, or a tag with the text that follows it.
_TOKEN = re.compile(
    rb"<!--.*?(?:-->|\Z)|(?P<declaration><\?xml\s)"
    rb"|<(?P<closes>/?)(?:[\w.-]{1,40}:)?(?P<name>[A-Za-z_][\w.-]*+)(?P<attributes>[^<>]*+)>"
    rb"(?:\s*+<!\[CDATA\[)?(?P<text>[^<]*+)",
    re.S,
)
_ATTRIBUTE = re.compile(rb"""\s([\w:.-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_RESPONSES = (b"OAI-PMH", b"searchRetrieveResponse")
_ROOTS = (*_RESPONSES, b"collection", b"record", b"bib", b"bibs")
_LONGEST_MESSAGE = 300
_NOT_CLOSED = Text(
    "its XML is cut short: <{name}> is never closed.", "su XML está truncado: <{name}> queda sin cerrar."
)
_CUT = Text("its XML is cut short.", "su XML está truncado.")
_SERVER_ERROR = Text(
    "a response has no {name} records, but this error from the server: {error}.",
    "una respuesta no trae registros {name}, sino este error del servidor: {error}.",
)


class XmlOutline:
    """Reads the text between records, in order. Several documents may have been run together.

    `name` is what the records are called in messages.
    """

    def __init__(self, name: str) -> None:
        self._name = name
        self._root, self._depth = b"", 0
        self._is_declared = self._ends_in_tag = False
        self._page: Page | None = None
        self._error: list[str] | None = None
        self._is_in_header = False
        self._identifier = ""
        self._bib: Wrapper | None = None

    def wrapped(self, raw: Raw) -> Raw | Wrapped:
        """Return a record that starts here, with what is said of it."""
        self._is_declared = self._ends_in_tag = False
        if self._identifier:
            raw = Raw(raw.offset, raw.data, Envelope(self._identifier))
        return Wrapped(raw, self._bib) if self._bib else raw

    def read(self, data: bytes) -> Iterator[Page | Incomplete]:
        """Take in more text, and yield the pages that end in it."""
        self._ends_in_tag = data.rfind(b"<") > data.rfind(b">")
        for token in _TOKEN.finditer(data):
            if token["declaration"]:
                self._is_declared = not self._depth
            elif name := token["name"]:
                if name in _RESPONSES:
                    yield from self._end_page()
                is_empty = token["attributes"].endswith(b"/")
                if not token["closes"]:
                    self._opened(name, token["attributes"], b"" if is_empty else token["text"])
                if token["closes"] or is_empty:
                    self._closed(name)

    def end(self) -> Iterator[Page | Incomplete]:
        """Yield what is left to say at the end of the file."""
        if self._depth:
            yield Incomplete(_NOT_CLOSED.format(name=self._root.decode()))
        elif self._is_declared or self._ends_in_tag:
            yield Incomplete(_CUT)
        yield from self._end_page()

    def _opened(self, name: bytes, attributes: bytes, text: bytes) -> None:
        # Stray markup after a document, such as a server's warning, starts no other.
        if not self._depth and (self._is_declared or not self._root or name in _ROOTS):
            self._root, self._is_declared = name, False
        if name == self._root:
            self._depth += 1
        if name in _RESPONSES:
            self._page = Page(is_sru=name != b"OAI-PMH")
        elif name == b"header":
            self._is_in_header, self._identifier = True, ""
        elif name == b"identifier" and self._is_in_header:
            self._identifier = _text(text)
        elif name == b"bib":
            self._bib = Wrapper()
        elif name == b"suppress_from_publishing" and self._bib:
            self._bib.is_suppressed |= _text(text).lower() == "true"
            self._bib.is_read |= _text(text).lower() in ("true", "false")
        if self._page and self._page.is_sru:
            self._note_sru(self._page, name, text)
        elif self._page:
            self._note_oai(self._page, name, attributes, text)

    def _closed(self, name: bytes) -> None:
        if name == self._root and self._depth:
            self._depth -= 1
        if name == b"header":
            self._is_in_header = False
        elif name in (b"metadata", b"record"):
            self._identifier = ""
        elif name == b"bib" and self._bib:
            self._bib.is_read, self._bib = True, None

    def _note_oai(self, page: Page, name: bytes, attributes: bytes, text: bytes) -> None:
        if name == b"header":
            page.count += 1
        elif name == b"identifier":
            page.first_identifier = page.first_identifier or self._identifier
        elif name == b"request":
            given = _attributes(attributes)
            # Some servers repeat a token as it stood in the URL.
            page.asked_token = unquote(given.get("resumptionToken", ""))
            arguments = [given.get(each, "") for each in ("metadataPrefix", "set", "from", "until")]
            page.request = " ".join(arguments) if any(arguments) and not page.asked_token else ""
        elif name == b"resumptionToken":
            given = _attributes(attributes)
            page.next_token = unquote(_text(text))
            page.size, page.cursor = _number(given.get("completeListSize")), _number(given.get("cursor"))
        elif name == b"error":
            self._error = [*(self._error or ()), _attributes(attributes).get("code", ""), _text(text)]

    def _note_sru(self, page: Page, name: bytes, text: bytes) -> None:
        if name == b"recordData":
            page.count += 1
        elif name == b"numberOfRecords":
            page.size = _number(_text(text))
        elif name in (b"recordPosition", b"startRecord"):
            page.position = page.position or _number(_text(text))
        elif name == b"nextRecordPosition":
            page.next_position = _number(_text(text))
        elif name == b"query":
            page.request = _text(text)
        elif page.count:
            pass  # Beside records, a diagnostic is only a remark.
        elif name == b"diagnostics":
            self._error = [_text(text)]
        elif name in (b"uri", b"details", b"message") and self._error is not None:
            self._error.append(_text(text))

    def _end_page(self) -> Iterator[Page | Incomplete]:
        page, error = self._page, self._error
        self._page, self._error, self._identifier = None, None, ""
        if page and error is not None and not (page.is_sru and page.count):
            page.error = _SERVER_ERROR.format(name=self._name, error=_one_line(error))
            if error[0] != "noRecordsMatch" or page.count:
                yield Incomplete(page.error)
        if page:
            yield page


def _text(data: bytes) -> str:
    return unescape(data).decode(errors="replace").strip().removesuffix("]]>")


def _attributes(data: bytes) -> dict[str, str]:
    return {name.decode(): _text(double or single) for name, double, single in _ATTRIBUTE.findall(data)}


def _number(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch("[0-9]{1,18}", text) else None


def _one_line(parts: list[str]) -> str:
    """Return a server's words, fit for a terminal or a log."""
    words = " ".join(": ".join(filter(None, parts)).split())
    return "".join(filter(str.isprintable, words))[:_LONGEST_MESSAGE].rstrip(".") or "?"
