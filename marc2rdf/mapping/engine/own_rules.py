"""Runs a library's own file of mapping rules, and checks it before any record is read."""

import ast
import linecache
import sys
import threading
from collections.abc import Iterator
from types import ModuleType

from marc2rdf.errors import RecordError, RulesError
from marc2rdf.i18n import Text
from marc2rdf.mapping.engine.examples import unmet_facts
from marc2rdf.mapping.engine.rule import (
    SUBJECTS,
    Declaration,
    Place,
    Rule,
    RuleSet,
    declared_in,
    failing_line,
    forget_declared_in,
)
from marc2rdf.rdf.terms import UnknownTermError, class_term, property_term
from marc2rdf.settings import OwnFile

MODULE = "marc2rdf_own_rules"
_SUBJECT_NAMES = [name.upper() for name in SUBJECTS]
_AT = Text("{place}: {cause}", "{place}: {cause}")
_NO_RULES = Text("{file}: it declares no rule.", "{file}: no declara ninguna regla.")
_UNMET = Text(
    "{place}: the example of the rule `{rule}` expects {path} = {expected}, and gives {found}.",
    "{place}: el ejemplo de la regla `{rule}` espera {path} = {expected}, y da {found}.",
)
_EXAMPLE_FAILED = Text(
    "{place}: the example of the rule `{rule}` cannot be run. {cause}",
    "{place}: no se puede ejecutar el ejemplo de la regla `{rule}`. {cause}",
)

# A server's threads may load files at the same time, and all of them declare under one module name.
_loading = threading.Lock()


def load_own_rules(file: OwnFile) -> list[Declaration]:
    """Run a file, and return what it declares. Any fault in it is a RulesError that names its line."""
    # So that a traceback shows the text that ran, on a machine that may not have the file.
    linecache.cache[file.name] = (len(file.text), None, file.text.splitlines(keepends=True), file.name)
    with _loading:
        module = sys.modules[MODULE] = ModuleType(MODULE)
        try:
            tree = ast.parse(file.text, file.name)
            _check_terms(tree, file)
            exec(compile(tree, file.name, "exec"), module.__dict__)
            declarations = declared_in(MODULE)
        except RulesError:
            raise
        except Exception as error:
            raise _error(file, error, failing_line(error, file.name)) from error
        finally:
            forget_declared_in(MODULE)
    if not declarations:
        raise RulesError(_NO_RULES.format(file=file.name))
    return declarations


def example_warnings(rule: Rule, rules: RuleSet) -> list[Text]:
    """Return a warning for each fact in a rule's example that does not hold."""
    about = {"place": rule.place.text, "rule": rule.name}
    try:
        unmet = unmet_facts(rule, rules)
    except (RecordError, UnknownTermError) as error:
        return [_EXAMPLE_FAILED.format(**about, cause=error.text)]
    except (LookupError, ValueError) as error:
        return [_EXAMPLE_FAILED.format(**about, cause=repr(error))]
    return [
        _UNMET.format(**about, path="/".join(fact.path), expected=sorted(fact.values), found=sorted(found))
        for fact, found in unmet
    ]


def _check_terms(tree: ast.AST, file: OwnFile) -> None:
    """Refuse a misspelt term that is written out in the file, even in a branch that no record has reached."""
    for node in ast.walk(tree):
        try:
            for name in _properties(node):
                property_term(name)
            for name in _classes(node):
                class_term(name)
        except UnknownTermError as error:
            raise _error(file, error, getattr(node, "lineno", 0)) from None


def _properties(node: ast.AST) -> Iterator[str]:
    """Yield the property of a statement such as `WORK, "note", …`, and the keywords of `part(…)`."""
    match node:
        case ast.Tuple(elts=[ast.Name(id=subject), ast.Constant(value=str(name)), _]) if (
            subject in _SUBJECT_NAMES
        ):
            yield name
        case ast.Call(func=ast.Name(id="part" | "labelled"), keywords=keywords):
            yield from (keyword.arg for keyword in keywords if keyword.arg)


def _classes(node: ast.AST) -> list[str]:
    match node:
        case ast.Call(
            func=ast.Name(id="part" | "labelled" | "ClassName"), args=[ast.Constant(value=str(names)), *_]
        ):
            return names.split()
    return []


def _error(file: OwnFile, error: Exception, line: int) -> RulesError:
    cause: Text | str = repr(error)
    if isinstance(error, UnknownTermError):
        cause = error.text
    elif isinstance(error, SyntaxError):
        cause, line = f"SyntaxError: {error.msg}", error.lineno or line
    return RulesError(_AT.format(place=Place(MODULE, file.name, line).text, cause=cause))
