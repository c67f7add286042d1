"""Record what a release offers, as the fixture that every later commit must meet.

    PYTHONPATH=path/to/the/release python scripts/record_release.py tests/release/VERSION

The tests call `interface` on the present code, and look for each recorded line in what it gives.
"""

import dataclasses
import inspect
import json
import math
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click
import pandas as pd
from click.testing import CliRunner
from msgspec.structs import replace

import brinedb
from brinedb.chemistry.properties import PROPERTIES
from brinedb.cli.main import main
from brinedb.formats.seeds import read_seed, write_seed
from brinedb.resources import SEEDS
from brinedb.store.views import VIEWS
from brinedb.web.pages import ROUTES
from brinedb.web.sql.functions import signatures

TABLE = Path(__file__).parents[1] / "docs/examples/lab-table.csv"
PUBLIC = [name for name, entry in PROPERTIES.items() if not entry.auxiliary]
BASES = {"molality": 1.0, "mass_fraction": 0.05, "mole_fraction": 0.02, "molarity": 1.0, "salinity": 35.0}
MIXTURES = (
    {"NaCl": 1.0, "KCl": 0.5},
    {"NaCl": 2.0, "CaCl2": 0.5},
    {"NaCl": 1.0, "MgCl2": 0.3, "CaCl2": 0.2},
    {"NaCl": 0.5, "Na2SO4": 0.2},
    {"KCl": 1.0, "MgSO4": 0.2},
    {"LiCl": 2.0, "LiBr": 1.0},
)
# How far along a range each state lies, in temperature, pressure and composition.
SHARES = ((0.25, 0.0, 0.2), (0.7, 0.4, 0.6))
LOCAL_SYSTEMS = ("NaCl", "KCl")


def interface(database: brinedb.Database) -> Iterator[str]:
    """A line for each thing that a program may rely on."""
    with warnings.catch_warnings(action="ignore"):
        yield from _python(database)
        yield from _calls()
        yield from _commands(database)
    yield from (f"route {route}" for route in ROUTES)
    yield from (f"SQL function {signature}" for signature, _ in signatures())
    yield from (f"SQL view {name} has {column}" for name, view in VIEWS.items() for column in view.columns)


def _arguments(name: str, function: Callable[..., Any]) -> Iterator[str]:
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    named = [p for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
    yield f"{name} requires ({', '.join(p.name for p in named if p.default is p.empty)})"
    for position, p in enumerate(parameters):
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"{name} takes {p.name} in place {position + 1}"
        if p.kind is p.VAR_POSITIONAL:
            yield f"{name} takes any number of arguments from place {position + 1}"
        if p.default is not p.empty:
            yield f"{name} takes {p.name}={p.default!r}"


def _members(name: str, thing: object) -> Iterator[str]:
    fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    for member in sorted({*dir(type(thing)), *fields}):
        if member.startswith("_") or f"{name}.{member}" in ("Database.catalogue", "Brine.molalities"):
            continue
        value = getattr(thing, member)
        yield f"{name} has {member}"
        if inspect.ismethod(value):
            yield from _arguments(f"{name}.{member}", value)
        elif isinstance(value, pd.DataFrame):
            yield from (f"{name}.{member} has the column {column}" for column in value.columns)


def _python(database: brinedb.Database) -> Iterator[str]:
    for name in brinedb.__all__:
        value = getattr(brinedb, name)
        yield f"brinedb has {name}"
        if isinstance(value, type) and issubclass(value, Exception):
            yield from (f"brinedb.{name} is a {base.__name__}" for base in value.__mro__[1:-3])
        elif callable(value) and name not in ("Database", "Result"):
            yield from _arguments(f"brinedb.{name}", value)
    result = database.evaluate("density", "NaCl", T=298.15, molality=1)
    with tempfile.TemporaryDirectory() as folder:
        report = database.report(folder)
    things = {
        "Database": database,
        "Result": result,
        "Brine": brinedb.Brine({"Na": 1000, "Cl": 1542}, unit="mg/L"),
        "CheckReport": database.check(),
        "ImportReport": database.import_files(TABLE, system="NaCl", dry_run=True),
        "Comparison": database.compare(TABLE, system="NaCl"),
        "Fit": database.fit("density", "CaCl2", sources=["safarov-cacl2"], degree=2, dry_run=True),
        "Report": report,
    }
    for name, thing in things.items():
        yield from _members(name, thing)
    yield from (f"Result.to_dict() has {key}" for key in result.to_dict())
    frames = {
        name: getattr(database, name)() for name in ("survey", "points", "models", "sources", "findings")
    }
    frames["deviations"] = database.deviations(kind="all")
    frames["table"] = database.table(["density", "viscosity"], "NaCl", T=[290, 300], molality=[1, 2])
    for name, frame in frames.items():
        yield from (f"Database.{name}() has the column {column}" for column in frame.columns)


def _calls() -> Iterator[str]:
    """The ways to give a state, which a signature need not show."""
    for name in PUBLIC:
        states = [{basis: amount} for basis, amount in BASES.items()] + [
            {"molarity": 1, "molarity_T": 298.15}
        ]
        for composition in [*states, {"molality": 1, "p": 2e5}, {}]:
            for state in (composition, {"T": 300.0} | composition):
                try:
                    value = getattr(brinedb, name)("NaCl", **state)
                except (ValueError, TypeError):
                    continue
                if isinstance(value, float) and math.isfinite(value):
                    yield f"brinedb.{name} gives a float from {', '.join(state)}"


def _commands(database: brinedb.Database) -> Iterator[str]:
    context = click.Context(main)
    commands = {name: main.get_command(context, name) for name in main.list_commands(context)}
    for name, command in {"brinedb": main, **commands}.items():
        assert command is not None
        yield f"command {name}"
        arguments = [p for p in command.params if isinstance(p, click.Argument)]
        yield from (f"command {name} takes an argument in place {n + 1}" for n in range(len(arguments)))
        for parameter in command.params:
            flags = (
                [*parameter.opts, *parameter.secondary_opts] if isinstance(parameter, click.Option) else []
            )
            for flag in flags:
                kind = "is a switch" if parameter.to_info_dict()["is_flag"] else "takes a value"
                yield f"command {name} {flag} {kind}"
                yield from [f"command {name} {flag} may be repeated"] * parameter.multiple
            for choice in getattr(parameter.type, "choices", ()):
                yield f"command {name} {flags[0] if flags else 'argument'} may be {choice}"
    for line in (
        "calc density NaCl -T 25C --molality 1 --json",
        "solve molality NaCl -T 25C --density 1050 --json",
        "table density NaCl -T 290:300:10 --molality 1 --format csv",
    ):
        printed = CliRunner().invoke(main, ["--db", database.store.location, *line.split()]).stdout
        keys = json.loads(printed) if line.endswith("json") else printed.partition("\n")[0].split(",")
        yield from (f"command {line} prints {key}" for key in keys)


def _states(database: brinedb.Database) -> Iterator[tuple[str, str | None, float, float, dict[str, float]]]:
    """A system, the model whose range the state is in (None for any), T, p and the molalities."""
    for row in database.models().to_dict("records"):
        solutes = database.catalogue.system(row["system"]).solutes
        if len(solutes) > 1 or row["model"] == "brinedb-recommended":
            continue

        def along(name: str, share: float, row: Any = row) -> float:
            return row[f"{name}_min"] + share * (row[f"{name}_max"] - row[f"{name}_min"])

        for warm, deep, strong in SHARES:
            p = (
                101325.0
                if pd.isna(row["pressure_min"])
                else max(round(along("pressure", deep), -5), 101325.0)
            )
            amounts = _molalities(database, row, along("composition", strong)) if solutes else {}
            yield row["system"], row["model"], round(along("temperature", warm), 1), p, amounts
    for amounts in MIXTURES:
        for T, p in ((298.15, 101325.0), (333.15, 101325.0), (323.15, 30e6)):
            yield "+".join(amounts), None, T, p, amounts
    for salt in ("NaCl", "KCl", "CaCl2", "MgCl2", "LiCl", "Na2SO4"):
        for T, p, molality in ((298.15, 10e6, 0.5), (313.15, 40e6, 1.5), (353.15, 20e6, 1.0)):
            yield salt, None, T, p, {salt: molality}


def _molalities(database: brinedb.Database, row: Any, amount: float) -> dict[str, float]:
    key = row["system"]
    given = {row["basis"]: amount or 1e-3}
    molality = database.evaluate("density", key, T=298.15, **given).molality
    return {key: float(f"{molality:.4g}")}


def conditions(property: str, T: float, p: float, molality: dict[str, float]) -> dict[str, Any]:
    """Of a state, what a call for the property takes."""
    determined = PROPERTIES[property].determines
    state = {"T": T, "p": p, "molality": molality if determined != "composition" else None}
    return {name: value for name, value in state.items() if value and name != determined}


def values(database: brinedb.Database, states: Any, wanted: Callable[[str], bool]) -> list[dict[str, Any]]:
    """What each wanted model answers at the states, for every property that it gives."""
    rows = {}
    for system, model, T, p, molality in states:
        for property in PUBLIC:
            state = conditions(property, T, p, molality)
            try:
                results = database.evaluate_all(property, system, **state)
            except ValueError:
                continue
            for result in results:
                key = result.model
                if (
                    key
                    and wanted(key)
                    and model in (None, key.removesuffix("+pressure"))
                    and result.status in ("verified", "unverified")
                ):
                    amounts = " ".join(f"{name}={m}" for name, m in state.get("molality", {}).items())
                    place = (key, system, property, state.get("T"), state.get("p"), amounts)
                    rows[place] = (f"{result.value:.10g}", f"{result.uncertainty:.2g}")
    columns = ("model", "system", "property", "T", "p", "molality", "value", "uncertainty")
    return [dict(zip(columns, (*place, *rows[place]), strict=True)) for place in sorted(rows, key=str)]


def record(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work, brinedb.open(Path(work, "new.db"), create=True) as database:
        lines = sorted(set(interface(database)))
        (folder / "interface.txt").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        states = list(dict.fromkeys((*state[:4], tuple(state[4].items())) for state in _states(database)))
        states = [(*state[:4], dict(state[4])) for state in states]
        named = values(database, states, lambda key: True)
        pd.DataFrame(named).to_csv(folder / "values.csv", index=False, lineterminator="\n")

        # What `brinedb recommend` stores in a user's database, cut down to two salts.
        shipped = read_seed(SEEDS / "brinedb-recommended")
        own = [
            replace(c, model="local-recommended") for c in shipped.correlations if c.system in LOCAL_SYSTEMS
        ]
        local = replace(
            shipped,
            key="local-recommended",
            solutes=(),
            correlations=tuple(replace(c, evidence=c.evidence[:2]) for c in own),
        )
        write_seed(local, folder / local.key)
        database.import_files(folder / local.key)
        states = [state for state in states if state[1] is None and set(state[4]) <= set(LOCAL_SYSTEMS)]
        local_values = values(database, states, lambda key: key == local.key)
        pd.DataFrame(local_values).to_csv(folder / "local-values.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
