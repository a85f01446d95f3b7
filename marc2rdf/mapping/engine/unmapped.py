"""Which fields and subfields reach only the tag layer, found by running the rules without them."""

from dataclasses import replace

from marc2rdf.mapping.engine.feeds import leaves
from marc2rdf.mapping.engine.rule import RuleSet
from marc2rdf.marc.record import Field, Record
from marc2rdf.marc.twins import with_twins

# Other fields' rules read these.
_READ_ELSEWHERE = {
    "bibliographic": ("001", "003", "040$a", "044$a", "880"),
    "authority": ("001", "003", "005", "008", "040$a", "040$b", "040$d", "040$e", "040$f", "042$a", "880"),
}


def unmapped(record: Record, rules: RuleSet) -> set[str]:
    """Return names such as `270` and `245$h`. An 880 counts as the field that it stands for."""
    names: set[str] = set()
    elsewhere = _READ_ELSEWHERE[record.kind]
    for own, twins in with_twins(record):
        for field in (own, *twins):
            if field.tag in elsewhere:
                if field.tag == "880" and not field.link():
                    names.add("880")
            elif field.tag in rules.by_tag[record.kind] or any(name[:3] == field.tag for name in elsewhere):
                names.update(f"{field.tag}${code}" for code in _unused_codes(field, record, rules))
            else:
                names.add(field.tag)
    return names - {name for name in elsewhere if name != "880"}


def _unused_codes(field: Field, record: Record, rules: RuleSet) -> list[str]:
    """Return the subfields that change nothing: beside all the others, beside $a, or alone."""

    # With a type of record, a role or a content type could seem unused for being what the leader implies.
    leader = record.leader if record.kind == "authority" else " " * 24

    def mapped(codes: set[str]) -> object:
        probe = replace(field, subfields=[each for each in field.subfields if each[0] in codes])
        return leaves(replace(record, leader=leader, fields=[probe]), rules)

    codes = {code for code, _ in field.subfields} - {"6"}
    whole = mapped(codes)
    return [
        code
        for code in codes
        if mapped(codes - {code}) == whole
        and all(mapped(others | {code}) == mapped(others) for others in (set(), {"a"} - {code}))
    ]
