"""Hands batches to a Dask cluster, which runs a batch again if its worker dies."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from marc2rdf.errors import SettingsError
from marc2rdf.language import Text
from marc2rdf.workers import Submit

_CONNECT_SECONDS = 10
_NO_DASK = Text(
    "--scheduler needs Dask: install marc2rdf with its `cluster` extra.",
    "--scheduler necesita Dask: instale marc2rdf con el extra `cluster`.",
)
_UNUSABLE = Text(
    "The Dask cluster at {address} cannot be used: {cause}",
    "No se puede usar el clúster de Dask en {address}: {cause}",
)


@contextmanager
def cluster_submitter(address: str, work: Callable[[Any], Any]) -> Iterator[tuple[Submit, int]]:
    """A function that submits one batch, and how many batches the cluster runs at once."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise SettingsError(_NO_DASK) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise SettingsError(_UNUSABLE.format(address=address, cause=error)) from None
    with client:
        try:
            yield (
                (lambda batch: client.submit(work, batch, pure=False).result),
                sum(client.nthreads().values()),
            )
        except KilledWorker as error:
            raise SettingsError(_UNUSABLE.format(address=address, cause=error)) from None
