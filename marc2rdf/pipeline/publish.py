"""From a public record to what is published of it: the BIBFRAME layer, the tag layer and the Publication."""

from dataclasses import dataclass
from functools import cached_property

from marc2rdf.mapping.engine.describing import describe
from marc2rdf.mapping.publication import Publication, make_publication
from marc2rdf.marc.record import Record
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.rdf.description import Description
from marc2rdf.rdf.tag_layer import tag_layer

LAYERS = ("bibframe", "marc")


@dataclass(frozen=True)
class Published:
    """What is published of one record alone. A catalogue adds its level, and its links to other records."""

    record: Record
    configuration: Configuration
    description: Description
    tag_triples: bytes

    @cached_property
    def publication(self) -> Publication:
        return make_publication(self.record, self.configuration.rule_set)


def publish(public: Record, configuration: Configuration, layers: tuple[str, ...] = LAYERS) -> Published:
    """Publish a prepared record. A layer that is not asked for is left empty."""
    iris, description, tag_triples = configuration.iris, Description(b""), b""
    if "bibframe" in layers:
        description = describe(public, configuration.rule_set, iris)
    if "marc" in layers:
        authority = description.authority
        tag_triples = tag_layer(public, iris, authority and iris.base + authority.entity.path)
    return Published(public, configuration, description, tag_triples)
