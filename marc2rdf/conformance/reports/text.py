"""The report for a terminal."""

import textwrap
from collections.abc import Iterator

from marc2rdf.conformance.reports.fix_order import fix_order
from marc2rdf.conformance.reports.tally import REACHED, Tally
from marc2rdf.conformance.reports.wording import WORDS, headlines, notes, share
from marc2rdf.conformance.verdict import SEVERITIES
from marc2rdf.i18n import number

_WIDTH = 100
_RULES_SHOWN = {"violation": None, "warning": 25, "info": 10}


def text_report(tally: Tally, language: str) -> str:
    return "\n".join(_lines(tally, language)) + "\n"


def _lines(tally: Tally, language: str) -> Iterator[str]:
    words = {key: text.to(language) for key, text in WORDS.items()}

    def figures(part: int, whole: int) -> str:
        return f"{number(part).to(language):>9} {share(part, whole).to(language):>7}"

    yield words["title"].upper()
    for line in headlines(tally):
        yield from textwrap.wrap(line.to(language), _WIDTH)
    if count := tally.records["bibliographic"]:
        yield f"\n{words['levels']}"
        yield from (f"{figures(tally.reached[level], count)}  {words[level]}" for level in REACHED)
    if steps := fix_order(tally.signatures):
        yield f"\n{words['way_up']} ({words['conforming'].lower()})"
        yield from (f"{figures(step.conforming, count)}  + {step.rule}" for step in steps)
    for severity, limit in _RULES_SHOWN.items():
        if rules := tally.rules(severity):
            yield f"\n{words[severity]} ({words['records'].lower()})"
        for rule in rules[:limit]:
            whole = tally.records.total() if rule.rule == "unreadable" else tally.records[rule.kind]
            start = f"{figures(rule.records, whole)}  {rule.rule}  "
            advice = rule.advice.to(language)
            yield from textwrap.wrap(advice, _WIDTH, initial_indent=start, subsequent_indent=" " * 21)
        if limit and len(rules) > limit:
            yield " " * 19 + words["more"].format(count=len(rules) - limit)
    yield f"\n{words['totals']:<24}{words['with_local']:>22}{words['without_local']:>22}"
    for severity in SEVERITIES:
        totals = (number(tally.findings(severity, with_local=local)).to(language) for local in (True, False))
        yield f"  {words[severity]:<22}" + "".join(f"{total:>22}" for total in totals)
    for note in notes(tally):
        yield ""
        yield from textwrap.wrap(note.to(language), _WIDTH)
