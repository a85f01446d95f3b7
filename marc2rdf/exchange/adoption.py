"""Takes over a graph that a store's own loader filled from a dump, as if `push` had sent that dump."""

import gzip
import hashlib
import zlib
from collections.abc import Callable, Container, Iterable, Iterator
from functools import lru_cache
from io import BufferedReader
from pathlib import Path

from marc2rdf.catalog import View
from marc2rdf.errors import CatalogError, QueryError
from marc2rdf.exchange.push_state import (
    NO_VERSION,
    REFERENCE,
    UNKNOWN,
    Held,
    PushState,
    ResourceKey,
    digest,
    dumped_version,
)
from marc2rdf.exchange.store_reader import StoreReader, sample_digest
from marc2rdf.i18n import Text, number
from marc2rdf.rdf import ntriples

_GZIP = b"\x1f\x8b"
_BUFFER_BYTES = 1 << 20
# Two dumps may have as many triples. They then differ in what changed last, so that is compared too.
_LAST_CHANGED = 10
_CANNOT_ASK = Text(
    "The store was not adopted, since it could not be checked. If it takes queries at another address, give "
    "that with --query-endpoint. {cause}",
    "No se adoptó el almacén, porque no se pudo comprobar. Si recibe consultas en otra dirección, indíquela "
    "con --query-endpoint. {cause}",
)
_UNREADABLE = Text(
    "{path} cannot be read as a dump in N-Triples: it is damaged, or is another kind of file.",
    "{path} no se puede leer como un volcado en N-Triples: está dañado o es otra clase de archivo.",
)
_NOT_OURS = Text(
    "{path} has nothing under this catalogue's base, {base}. Run `marc2rdf dump`, and load that instead.",
    "{path} no tiene nada bajo la base de este catálogo, {base}. Ejecute `marc2rdf dump` y cargue ese.",
)
_NOT_HELD = Text(
    "The graph does not hold {path}: {cause}. Nothing was changed. Name the very file that was loaded, or "
    "empty the graph and load it again. If it was already adopted, run `push` without --adopt.",
    "El grafo no contiene {path}: {cause}. No se cambió nada. Indique el mismo archivo que se cargó, o vacíe "
    "el grafo y vuelva a cargarlo. Si ya se adoptó, ejecute `push` sin --adopt.",
)
_EMPTY = Text("it is empty", "está vacío")
_OTHER_COUNT = Text(
    "it has {held} triples, and the file {dumped}", "tiene {held} tripletas, y el archivo {dumped}"
)
_OTHER_TRIPLES = Text("they differ about <{subject}>", "difieren en <{subject}>")


def adopt(
    view: View,
    state: PushState,
    store: StoreReader,
    path: Path,
    reference: Container[str],
    progress: Callable[[int, int], None],
) -> None:
    """Make the state say that the store holds a dump, or raise a CatalogError and leave it as it was.

    `reference` has the subjects of the vocabulary, the shapes and the codes.
    """
    try:
        with state.db:
            cause = _EMPTY if store.is_empty() else None
            if not cause:
                state.forget()
                cause = _difference(
                    store, _read_dump(view, state, path, reference, progress), state.triples()
                )
            if cause:
                raise CatalogError(_NOT_HELD.format(path=path, cause=cause))
    except QueryError as error:
        raise CatalogError(_CANNOT_ASK.format(cause=error.text)) from None
    except (EOFError, ValueError, SyntaxError, zlib.error, gzip.BadGzipFile):
        raise CatalogError(_UNREADABLE.format(path=path)) from None


def _difference(store: StoreReader, samples: dict[str, str], dumped: int) -> Text | None:
    """Return how the store differs from a dump with these samples and this many triples, if it does."""
    if (held := store.count()) != dumped:
        return _OTHER_COUNT.format(held=number(held), dumped=number(dumped))
    failed = store.failed_samples(samples)
    return _OTHER_TRIPLES.format(subject=failed[0]) if failed else None


def _read_dump(
    view: View, state: PushState, path: Path, reference: Container[str], progress: Callable[[int, int], None]
) -> dict[str, str]:
    """Enter each resource of a dump in the state, and return the samples to ask the store for."""
    with path.open("rb") as file:
        version = dumped_version(view, hashlib.file_digest(file, "sha256").hexdigest())
        size, is_ours, samples = file.tell(), False, dict[str, str]()
        last_changed = {
            *view.last_changed(_LAST_CHANGED, version.generation),
            *view.last_changed(_LAST_CHANGED, view.generation),
        }
        file.seek(0)
        is_packed = file.peek().startswith(_GZIP)
        lines = BufferedReader(gzip.GzipFile(fileobj=file), _BUFFER_BYTES) if is_packed else file
        for resource, subjects in _resources(view, lines, reference):
            digests = {subject: digest(triples) for subject, triples in subjects.items()}
            # A file that was sorted has a resource in several places.
            _, earlier, count = state.held(resource)
            twice = dict.fromkeys(earlier.keys() & digests.keys(), UNKNOWN)
            count += sum(map(len, subjects.values()))
            state.set_held(resource, Held(NO_VERSION, earlier | digests | twice, count))
            state.add_samples(subjects, digests)
            state.drop_samples(twice)
            if resource in last_changed:
                samples |= {subject: sample_digest(triples) for subject, triples in subjects.items()}
            is_ours = is_ours or any(subject.startswith(view.iris.base) for subject in subjects)
            progress(file.tell(), size)
    if not is_ours:
        raise CatalogError(_NOT_OURS.format(path=path, base=view.iris.base))
    # With no version, as after a rebuild, the push that follows compares every resource with its digests.
    state.set_values(was_empty=True, others=0, build=version.build, generation=version.generation)
    return samples | state.samples()


def _resources(
    view: View, lines: Iterable[bytes], reference: Container[str]
) -> Iterator[tuple[ResourceKey, dict[str, list[bytes]]]]:
    """Yield each resource with the distinct triples of its subjects. Only one is held, and the reference."""
    resource_of = lru_cache(maxsize=16)(view.resource_of)
    current, subjects, of_reference = REFERENCE, dict[str, list[bytes]](), dict[str, list[bytes]]()
    for subject, triples in ntriples.runs_of_a_subject(lines):
        if subject in reference:
            of_reference[subject] = list({*of_reference.get(subject, ()), *triples})
            continue
        if (resource := resource_of(subject.partition("#")[0])) != current:
            if subjects:
                yield current, subjects
            current, subjects = resource, {}
        subjects[subject] = list({*subjects.get(subject, ()), *triples})
    yield current, subjects
    yield REFERENCE, of_reference
