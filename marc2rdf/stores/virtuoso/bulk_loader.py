"""Gives files of N-Triples to Virtuoso's bulk loader."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.parallel import usable_cores
from marc2rdf.stores.virtuoso.server import Server

GRAPH = "urn:marc2rdf:graph"
# Each row is committed as it comes, and only a checkpoint makes it last.
WITHOUT_LOG = "log_enable(2, 1)"
# Virtuoso's manual advises a loader for every 2.5 cores.
_CORES_FOR_A_LOADER = 2.5
_REFUSED = Text("Virtuoso could not load {cause}", "Virtuoso no pudo cargar {cause}")


def load(server: Server, files: Sequence[Path], *, holding: IO[bytes] | None = None) -> None:
    """Add the triples in some files of the server's folder, or raise a CatalogError."""
    if not files:
        return
    listing = [f"ld_add('{each.relative_to(server.folder)}', '{GRAPH}')" for each in files]
    server.run([WITHOUT_LOG, "delete from DB.DBA.load_list", *listing], holding=holding)
    loaders = min(max(round(usable_cores() / _CORES_FOR_A_LOADER), 1), len(files))
    with ThreadPoolExecutor(loaders) as pool:
        for each in [pool.submit(server.run, ["rdf_loader_run()"], holding=holding) for _ in range(loaders)]:
            each.result()
    query = "select ll_file, ll_error from DB.DBA.load_list where ll_state <> 2 or ll_error is not null"
    if failed := server.run([query], holding=holding):
        raise CatalogError(_REFUSED.format(cause=" ".join(failed[0].split())[:300]))
