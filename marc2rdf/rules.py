"""All that a library's own mapping rules import. `docs/development.md` shows how to write one."""

from marc2rdf.i18n import Text
from marc2rdf.mapping.common.addresses import address, addresses, outside
from marc2rdf.mapping.common.codes import agency, code, code_or_text, languages, scope, source
from marc2rdf.mapping.common.dates import date_or_text, edtf
from marc2rdf.mapping.common.headings import agent, named, subject
from marc2rdf.mapping.common.roles import roles
from marc2rdf.mapping.common.text_rule import text
from marc2rdf.mapping.engine.rule import drop_rules, rule, rule_in_context
from marc2rdf.marc.punctuation import each, joined, sentence, trim
from marc2rdf.marc.record import Field, Record
from marc2rdf.rdf.values import ADMIN, ENTITY, INSTANCE, WORK, ClassName, Statement, Typed, labelled, part

__all__ = [
    "ADMIN", "ENTITY", "INSTANCE", "WORK", "ClassName", "Field", "Record", "Statement", "Text", "Typed",
    "address", "addresses", "agency", "agent", "code", "code_or_text", "date_or_text", "drop_rules", "each",
    "edtf", "joined", "labelled", "languages", "named", "outside", "part", "roles", "rule",
    "rule_in_context", "scope", "sentence", "source", "subject", "text", "trim",
]  # fmt: skip
