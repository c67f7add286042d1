"""The parts of an equation, as a correlation's `options` give them, parsed and checked together."""

from collections.abc import Callable, Iterable, Mapping

from brinedb.errors import InputError
from brinedb.models.expressions.evaluation import FUNCTIONS, Function, Value, evaluate
from brinedb.models.expressions.latex import latex, symbol
from brinedb.models.expressions.names import check_names
from brinedb.models.expressions.parser import NAME, Name, Node, parse, parse_definitions, walk

_IMPLICIT = ("residual", "unknown", "low", "high")
# `solids` is no part of the equation: it names those of a solubility.
_OPTIONS = ("expression", "definitions", *_IMPLICIT, "solids")


class Equation:
    """`given` lists the names that the caller will supply, by kind; `barred` says why some can't be used."""

    def __init__(
        self,
        options: Mapping[str, str],
        given: Mapping[str, Iterable[str]],
        functions: Mapping[str, Function],
        barred: Mapping[str, str],
    ) -> None:
        _check_options(options)
        self.implicit = "residual" in options
        self.unknown = options.get("unknown", "").strip()
        with InputError.located("options.definitions"):
            self.definitions = parse_definitions(options.get("definitions", ""))
        unknowns = [self.unknown] if self.implicit else []
        known = _distinct({**given, "the unknown": unknowns, "a definition": self.definitions})

        # The unknown and the definitions that depend on it, which each step of a solution recomputes.
        self._varying = set(unknowns)
        later = dict.fromkeys(self.definitions, "a definition can use only those above it")
        for name, node in self.definitions.items():
            with InputError.located(f"options.definitions: {name}"):
                check_names(node, known, functions, {**barred, **later})
            del later[name]
            if _names(node) & self._varying:
                self._varying.add(name)

        self.parts: dict[str, Node] = {"expression": Name(self.unknown)}
        unsolved = {**barred, **dict.fromkeys(self._varying, "the bracket can't depend on the unknown")}
        for part, bars in {
            "expression": barred,
            "residual": barred,
            "low": unsolved,
            "high": unsolved,
        }.items():
            if part in options:
                with InputError.located(f"options.{part}"):
                    self.parts[part] = parse(options[part])
                    check_names(self.parts[part], known, functions, bars)
        for part in ("residual", "expression") if self.implicit else ():
            if not _names(self.parts[part]) & self._varying:
                raise InputError(f"options.{part} doesn't depend on the unknown, {self.unknown}")
        if unused := self.definitions.keys() - {node.name for node in self.nodes() if isinstance(node, Name)}:
            raise InputError(f"the equation never uses {', '.join(sorted(unused))}; use or remove each")

    def nodes(self) -> list[Node]:
        return [node for tree in (*self.definitions.values(), *self.parts.values()) for node in walk(tree)]

    def bind(
        self, given: Mapping[str, Value], functions: Mapping[str, Function]
    ) -> Callable[[str, Value], Value]:
        """A function from a part's name, and a value of the unknown, to that part's value."""
        values = dict(given)

        def define(varying: bool) -> None:
            for name, node in self.definitions.items():
                if (name in self._varying) == varying:
                    values[name] = evaluate(node, values, functions)

        def part_at(part: str, unknown: Value) -> Value:
            if self.implicit and part not in ("low", "high"):
                values[self.unknown] = unknown
                define(varying=True)
            return evaluate(self.parts[part], values, functions)

        define(varying=False)
        return part_at

    def latex(self, label: str) -> list[str]:
        parts = {part: latex(node) for part, node in self.parts.items()}
        words = label.replace(" ", r"\ ")
        lines = [rf"\mathrm{{{words}}} = {parts['expression']}"]
        if self.implicit:
            lines.append(f"{parts['residual']} = 0")
            lines.append(rf"{parts['low']} \leq {symbol(self.unknown)} \leq {parts['high']}")
        return lines + [f"{symbol(name)} = {latex(node)}" for name, node in self.definitions.items()]


def _names(node: Node) -> set[str]:
    return {part.name for part in walk(node) if isinstance(part, Name)}


def _check_options(options: Mapping[str, str]) -> None:
    if strange := [name for name in options if name not in _OPTIONS]:
        raise InputError(f"options has {strange[0]!r}; the form expression takes {', '.join(_OPTIONS)}")
    missing = [name for name in _IMPLICIT if name not in options]
    if 0 < len(missing) < len(_IMPLICIT):
        raise InputError(f"an implicit equation also needs options.{', options.'.join(missing)}")
    if missing and "expression" not in options:
        raise InputError("the form expression needs options.expression, or options.residual if implicit")


def _distinct(kinds: Mapping[str, Iterable[str]]) -> set[str]:
    """All the names, each of which must be well formed and mean one thing."""
    seen = dict.fromkeys(FUNCTIONS, "a function")
    for kind, names in kinds.items():
        for name in names:
            if not NAME.fullmatch(name):
                raise InputError(f"{name!r} can't name {kind}; use a letter, then letters, digits or _")
            if name in seen:
                raise InputError(f"{name} is both {seen[name]} and {kind}; give it another name")
            seen[name] = kind
    return seen.keys() - FUNCTIONS.keys()
