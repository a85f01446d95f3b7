"""The task that judges one record, and keeps what reports need of it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from marc2rdf.conformance import Validator, public_findings
from marc2rdf.conformance.verdict import Verdict
from marc2rdf.privacy import Privacy
from marc2rdf.record import Record


class Judged(NamedTuple):
    """`verdict` is None for a suppressed record in a public report. `foci` go with its findings."""

    verdict: Verdict | None
    withheld: int = 0
    material: str = ""
    agency: str = ""
    title: str = ""
    tags: frozenset[str] = frozenset()
    foci: tuple[str, ...] = ()


@dataclass(frozen=True)
class Judging:
    """The whole record is judged. With `privacy`, what is said of it afterwards is public."""

    validator: Validator
    level: str
    privacy: Privacy | None = None
    with_profile: bool = False
    with_foci: bool = False

    def __call__(self, as_read: Record) -> Judged:
        record, withheld = as_read.tidied(), 0
        verdict = self.validator.judge(record, self.level)
        if self.privacy:
            public, withheld = self.privacy.public(record)
            if public is None:
                return Judged(None, withheld)
            verdict = replace(verdict, findings=list(public_findings(verdict.findings, record, public)))
            record = public
        if self.with_foci:
            return Judged(
                verdict, foci=tuple(self.validator.focus(record, each) for each in verdict.findings)
            )
        if not self.with_profile:
            return Judged(verdict, withheld)
        agency = (record.first("040", "a") or "").strip()
        tags = frozenset(field.tag for field in record.fields)
        return Judged(verdict, withheld, record.material or "", agency, _title(record), tags)


def _title(record: Record) -> str:
    for field in record.fields:
        if field.tag == "245" or (record.kind == "authority" and field.tag.startswith("1")):
            return " ".join(field.values("abk")).rstrip(" /:;=,")
    return ""
