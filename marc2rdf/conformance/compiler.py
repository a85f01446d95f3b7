"""Compiles SHACL Core shapes into Python checks on the nodes of the tag layer."""

import re
from collections.abc import Callable, Sequence
from functools import reduce

from marc2rdf.conformance.shape_graph import ShapeGraph, ShapeTerm, text_of
from marc2rdf.marc.record import Field
from marc2rdf.rdf.tag_nodes import TYPE, Node

# As in SHACL: a path leads from a focus node to value nodes, which the constraints then test.
ValueNode = str | Node | Field
NodeTest = Callable[[ValueNode], bool]
ValuesTest = Callable[[Sequence[ValueNode]], bool]
PathReader = Callable[[ValueNode], Sequence[ValueNode]]

_ON_ALL_VALUES = ("sh:closed", "sh:hasValue", "sh:minCount", "sh:maxCount")
_NOT_CONSTRAINTS = re.compile(
    r"(?!sh:)|sh:(path|message|severity|name|description|ignoredProperties|target[A-Z]\w+)\Z"
)


def compile_shape(graph: ShapeGraph, shape: ShapeTerm) -> NodeTest:
    """Return a test that is true of a focus node which conforms."""
    check, paths = compile_values_test(graph, shape), graph.get(shape, "sh:path")
    if not paths:
        ((name, argument), *others) = _constraints_of(graph, shape)
        if not others and name not in _ON_ALL_VALUES:
            return _value_test(graph, name, argument)
    elif not (name := text_of(paths[0])).startswith("_:"):
        return lambda focus: check(focus.get(name, ()) if isinstance(focus, Node) else ())
    path = compile_path(graph, shape)
    return lambda focus: check(path(focus))


def compile_values_test(graph: ShapeGraph, shape: ShapeTerm) -> ValuesTest:
    """Return a test that is true of value nodes which meet all the shape's constraints."""
    checks = [check for _, check in compile_constraints(graph, shape)]
    return checks[0] if len(checks) == 1 else lambda values: all(each(values) for each in checks)


def reads_only_structure(graph: ShapeGraph, shape: ShapeTerm) -> bool:
    """Return whether a field's indicators and codes decide a shape: it reads the text of no subfield."""
    declared = _constraints_of(graph, shape)
    if not (paths := graph.get(shape, "sh:path")):
        return all(
            name == "sh:closed"
            or (
                name in ("sh:not", "sh:property", "sh:or", "sh:and")
                and all(reads_only_structure(graph, each) for each in graph.members(given) or [given])
            )
            for name, given in declared
        )
    alternatives = graph.get(paths[0], "sh:alternativePath")
    names = list(map(text_of, graph.members(alternatives[0]) if alternatives else paths))
    if all(name in ("m:ind1", "m:ind2") for name in names):
        return True
    return not any(name.startswith("_:") for name in names) and all(
        name in ("sh:minCount", "sh:maxCount") for name, _ in declared
    )


def _constraints_of(graph: ShapeGraph, shape: ShapeTerm) -> list[tuple[str, ShapeTerm]]:
    """Return the name and the argument of each of a shape's constraints."""
    about = graph.subjects[shape]
    return [
        (name, argument) for name in about if not _NOT_CONSTRAINTS.match(name) for argument in about[name]
    ]


def compile_constraints(graph: ShapeGraph, shape: ShapeTerm) -> list[tuple[str, ValuesTest]]:
    """Return each constraint's component, and its check on the value nodes."""
    return [
        (f"{name[3].upper()}{name[4:]}ConstraintComponent", _constraint(graph, shape, name, argument))
        for name, argument in _constraints_of(graph, shape)
    ]


def compile_path(graph: ShapeGraph, shape: ShapeTerm) -> PathReader:
    """Return a function from a focus node to the shape's value nodes."""
    paths = graph.get(shape, "sh:path")
    return _path(graph, paths[0]) if paths else lambda focus: (focus,)


def _path(graph: ShapeGraph, path: ShapeTerm) -> PathReader:
    name = text_of(path)
    if not name.startswith("_:"):
        return lambda focus: focus.get(name, ()) if isinstance(focus, Node) else ()
    if inverse := graph.get(path, "sh:inversePath"):
        tag = text_of(inverse[0]).removeprefix("bib:f")
        return lambda focus: (
            [focus.parent] if isinstance(focus, Node) and focus.parent and focus.tag == tag else []
        )
    if alternatives := graph.get(path, "sh:alternativePath"):
        branches = [_path(graph, each) for each in graph.members(alternatives[0])]
        return lambda focus: [value for branch in branches for value in branch(focus)]
    steps = [_path(graph, each) for each in graph.members(path)]
    if len(steps) != 2:
        raise NotImplementedError("Only paths of two steps are compiled.")
    first, second = steps
    return lambda focus: [value for middle in first(focus) for value in second(middle)]


def _constraint(graph: ShapeGraph, shape: ShapeTerm, name: str, argument: ShapeTerm) -> ValuesTest:
    text = text_of(argument)
    if name == "sh:closed":
        allowed = frozenset(graph.members(graph.get(shape, "sh:ignoredProperties")[0]))
        return lambda values: all(
            not isinstance(value, Node) or allowed.issuperset(value) for value in values
        )
    if name == "sh:hasValue":
        return lambda values: text in values
    if name == "sh:minCount" and text == "1":
        return bool
    if name == "sh:maxCount":
        limit = int(text)
        return lambda values: len(values) <= limit
    test = _value_test(graph, name, argument)
    return lambda values: test(values[0]) if len(values) == 1 else all(map(test, values))


def _value_test(graph: ShapeGraph, name: str, argument: ShapeTerm) -> NodeTest:
    text = text_of(argument)
    if name == "sh:pattern":
        search = re.compile(text).search
        return lambda value: isinstance(value, str) and bool(search(value))
    if name == "sh:in":
        allowed = frozenset(map(text_of, graph.members(argument)))
        return lambda value: isinstance(value, str) and value in allowed
    if name == "sh:class":
        return lambda value: isinstance(value, Node) and text in value.get(TYPE, ())
    if name == "sh:property":
        return compile_shape(graph, argument)
    if name == "sh:not":
        # The usual test of a position, in one call.
        if graph.subjects[argument].keys() == {"sh:pattern"}:
            search = re.compile(text_of(graph.get(argument, "sh:pattern")[0])).search
            return lambda value: not (isinstance(value, str) and search(value))
        inner = compile_shape(graph, argument)
        return lambda value: not inner(value)
    if name in ("sh:or", "sh:and"):
        tests = [compile_shape(graph, each) for each in graph.members(argument)]
        return reduce(_either if name == "sh:or" else _both, tests)
    raise NotImplementedError(f"{name} is not compiled.")


def _either(first: NodeTest, second: NodeTest) -> NodeTest:
    return lambda value: first(value) or second(value)


def _both(first: NodeTest, second: NodeTest) -> NodeTest:
    return lambda value: first(value) and second(value)
