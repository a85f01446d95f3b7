"""Reads the entities that most records use."""

import json

from marc2rdf.catalog.read.snapshot import Snapshot


class Commonest(Snapshot):
    """The part of a View that ranks entities by their use in some roles. The role '' is any."""

    def commonest_paths(self, kind: str, roles: tuple[str, ...], limit: int) -> list[str]:
        """Return the most used entities of a kind. It reads the totals of them all, so keep the answer."""
        query = (
            "SELECT name FROM counts WHERE name GLOB ? AND value IN (SELECT value FROM json_each(?))"
            " GROUP BY name ORDER BY sum(count) DESC, name LIMIT ?"
        )
        rows = self._db.execute(query, (f"role {kind}/*", json.dumps(roles), limit))
        return [name.removeprefix("role ") for (name,) in rows]

    def newest_ids(self, path: str, role: str, limit: int) -> list[str]:
        """Return the ids of the newest publications that use an entity in a role."""
        query = (
            "SELECT id FROM uses u JOIN cards ON n = record WHERE target = ? AND role = ?"
            " ORDER BY u.year DESC, record DESC LIMIT ?"
        )
        return [identifier for (identifier,) in self._db.execute(query, (path, role, limit))]
