"""Tells whether some pages of OAI-PMH or SRU, given in any order, make up whole lists."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from marc2rdf.i18n import Text, number

_GOES_ON = Text(
    "its OAI-PMH list goes on (resumptionToken {token}), and the next page is missing.",
    "su lista OAI-PMH continúa (resumptionToken {token}), y falta la página siguiente.",
)
_STARTS_LATE = Text(
    "it continues an OAI-PMH list (resumptionToken {token}), and the page before it is missing.",
    "es la continuación de una lista OAI-PMH (resumptionToken {token}), y falta la página anterior.",
)
_TOO_FEW = Text(
    "its OAI-PMH list has {size} records (completeListSize), and the pages given hold {count}.",
    "su lista OAI-PMH tiene {size} registros (completeListSize), y las páginas recibidas traen {count}.",
)
_SKIPS = Text(
    "its OAI-PMH cursor is {cursor}, and the page before it is missing.",
    "su cursor de OAI-PMH es {cursor}, y falta la página anterior.",
)
_SRU_GAP = Text(
    "the SRU page that starts at record {position} is missing (nextRecordPosition, numberOfRecords).",
    "falta la página de SRU que empieza en el registro {position} (nextRecordPosition, numberOfRecords).",
)


@dataclass(unsafe_hash=True)
class Page:
    """What one response says of its place in a list. A page that is given twice is equal to itself.

    `request` is the search, or the arguments of the harvest, if the server repeats them. `size` is that of
    the whole list, and `count` that of this page. `error` is what the server sent in place of records.
    """

    is_sru: bool = False
    request: str = ""
    size: int | None = None
    count: int = 0
    first_identifier: str = ""
    error: Text | None = None
    file: str = field(default="", compare=False)
    # OAI-PMH: the token that this page answers, the one that it gives, and its cursor.
    asked_token: str = ""
    next_token: str = ""
    cursor: int | None = None
    # SRU: the position of its first record, and of the next page's.
    position: int | None = None
    next_position: int | None = None


def missing_pages(pages: Iterable[Page]) -> Iterator[tuple[Page, Text]]:
    """Yield each page which shows that another is missing, and how it shows that."""
    harvested: list[Page] = []
    searches: defaultdict[str, list[Page]] = defaultdict(list)
    errors: list[Page] = []
    for page in dict.fromkeys(pages):
        (errors if page.error else searches[page.request] if page.is_sru else harvested).append(page)
    if found := next(_oai_gaps(harvested), None):
        yield found
        # "No records match" is a sound answer to a first request, but it does not end a list.
        yield from ((page, page.error) for page in errors if page.error)
    for results in searches.values():
        yield from _sru_gaps(results)


def _oai_gaps(pages: list[Page]) -> Iterator[tuple[Page, Text]]:
    yield from _unended(pages)
    if any(page.asked_token for page in pages):
        yield from _broken_links(pages)
        # A size may be an estimate, so where tokens link up it counts only if a page's worth is lacking.
        yield from _short_count(pages, leeway=max(1, *(page.count for page in pages)) - 1)
        for page in pages:
            if not (page.asked_token or page.next_token):
                yield from _short_count([page])
    elif any(page.size is not None for page in pages):
        yield from _short_count(pages)
    else:
        yield from _skipped_cursors(pages)


def _unended(pages: list[Page]) -> Iterator[tuple[Page, Text]]:
    """Yield the pages that give a token, where no page could be the last of their list."""
    ended = {page.request for page in pages if not page.next_token}
    asked = {page.asked_token for page in pages}
    unended = [page for page in pages if page.next_token and not ended & {page.request, ""}]
    # The page to name is the one that got furthest.
    unended.sort(key=lambda page: (page.next_token not in asked, page.cursor or 0))
    for page in reversed(unended):
        yield page, _GOES_ON.format(token=page.next_token)


def _broken_links(pages: list[Page]) -> Iterator[tuple[Page, Text]]:
    """Yield the pages whose tokens no other matches. Some servers give one token for every page."""
    given = Counter(page.next_token for page in pages)
    asked = Counter(page.asked_token for page in pages)
    for page in pages:
        if page.next_token and given[page.next_token] > asked[page.next_token]:
            yield page, _GOES_ON.format(token=page.next_token)
        if page.asked_token and asked[page.asked_token] > given[page.asked_token]:
            yield page, _STARTS_LATE.format(token=page.asked_token)


def _short_count(pages: list[Page], leeway: int = 0) -> Iterator[tuple[Page, Text]]:
    """Yield a page if the lists hold fewer records than they say. A last page has the latest estimate."""
    last_pages = [page for page in pages if not page.next_token]
    size = sum(page.size or 0 for page in last_pages)
    if any(page.size is None for page in last_pages):
        size += min((page.size for page in pages if page.next_token and page.size is not None), default=0)
    if (count := sum(page.count for page in pages)) + leeway < size:
        sized = next(page for page in pages if page.size)
        yield sized, _TOO_FEW.format(size=number(size), count=number(count))


def _skipped_cursors(pages: list[Page]) -> Iterator[tuple[Page, Text]]:
    """Yield the pages that no other leads up to. A cursor counts records, or on some servers pages."""
    if any(page.next_token and page.cursor is None for page in pages):
        return
    cursors = {page.cursor for page in pages if page.cursor is not None}
    if cursors == set(range(len(cursors))):
        return
    reached = {0} | {page.cursor + page.count for page in pages if page.cursor is not None}
    for page in pages:
        if page.cursor is not None and page.cursor not in reached:
            yield page, _SKIPS.format(cursor=page.cursor)


def _sru_gaps(pages: list[Page]) -> Iterator[tuple[Page, Text]]:
    """Yield the page next to the first record that the results of one search lack."""
    wanted = 1
    for page in sorted(pages, key=_first_position):
        if _first_position(page) > wanted:
            break
        wanted = max(wanted, _first_position(page) + page.count)
    else:
        last = page.size if page.size is not None else page.next_position or 0
        if wanted > last:
            return
    yield page, _SRU_GAP.format(position=number(wanted))


def _first_position(page: Page) -> int:
    if page.position:
        return page.position
    if page.next_position:
        return page.next_position - page.count
    return (page.size or page.count) - page.count + 1
