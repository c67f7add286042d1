"""`brinedb calc`."""

import math
from typing import TYPE_CHECKING, Any

import click

from brinedb.chemistry.units import convert
from brinedb.cli.shared import note, pass_database, print_json, print_rows, printable
from brinedb.cli.state import read_state, state_options
from brinedb.errors import InputError, OutOfRange
from brinedb.query.display import counted, with_uncertainty
from brinedb.query.result import STATUS_MEANINGS, Result, pressure_text

if TYPE_CHECKING:
    from brinedb.api.database import Database


@click.command("calc")
@click.argument("property")
@state_options
@click.option("--to", metavar="UNIT", help="Print the value in this unit: g/cm3, cP, degC.")
@click.option("--all", "every_model", is_flag=True, help="Show every model's answer, side by side.")
@click.option("--explain", is_flag=True, help="List the papers behind the number, and those set aside.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON, in SI.")
@pass_database
def command(
    database: "Database",
    property: str,
    to: str | None,
    every_model: bool,
    explain: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Give a property at one state, with its uncertainty, status and citation.

    \b
    brinedb calc density CaCl2 -T 25C -p 30MPa --molality 3
    brinedb calc viscosity NaCl+KCl -T 350K --molality NaCl=2,KCl=0.5
    brinedb calc freezing_point NaCl --mass-fraction 10% --to degC
    """
    system, arguments = read_state(options)
    if as_json and to:
        raise InputError("--json is always in SI, so it takes no --to.")
    if every_model and arguments["model"]:
        raise InputError("Give --all or --model, not both.")
    result = database.evaluate(property, system, **arguments)
    if every_model:
        del arguments["model"]
        results = database.evaluate_all(property, system, **arguments)
        if as_json:
            print_json([each.to_dict() for each in results])
        elif results:
            _print_comparison(results, result, to)
    elif as_json:
        print_json(result.to_dict())
    elif not math.isnan(result.value):
        _print_answer(result, to)
        if explain:
            _print_evidence(result)
        for remark in result.notes:
            note(f"note: {remark}")
    if math.isnan(result.value):
        raise OutOfRange(f"{result.notes[0]} [{result.status}]")


def _value_text(result: Result, to: str | None) -> str:
    unit = to or result.unit
    with InputError.located("--to"):
        value = convert(result.value, result.unit, unit)
    text = with_uncertainty(value, convert(result.uncertainty, result.unit, unit, difference=True))
    return text if unit == "1" or math.isnan(value) else f"{text} {unit}"


def _print_answer(result: Result, to: str | None) -> None:
    coverage = "uncertainty unknown" if math.isnan(result.uncertainty) else "95 %"
    print_rows(
        [
            [result.property, f"{_value_text(result, to)} ({coverage})"],
            [
                "state",
                f"{result.system}, {result.molality:.6g} mol/kg, {result.T:.6g} K, {pressure_text(result.p)}",
            ],
            ["status", f"{result.status}: {STATUS_MEANINGS[result.status]}"],
            ["model", result.model],
            ["citation", result.citation],
        ]
    )


def _print_comparison(results: list[Result], default: Result, to: str | None) -> None:
    rows = [["model", default.property, "status", "from default"]]
    for result in results:
        difference = 100 * (result.value / default.value - 1) if default.value else math.nan
        versus = (
            "default"
            if result.model == default.model
            else ""
            if math.isnan(difference)
            else f"{difference:+.3f} %"
        )
        rows.append([result.model, _value_text(result, to), result.status, versus])
    print_rows(rows)


def _print_evidence(result: Result) -> None:
    used = [paper for paper in result.evidence if not paper.set_aside]
    click.echo("\nBehind this number:" if used else "\nThis number rests on the work cited above.")
    for paper in used:
        agreement = "" if paper.aad is None else f", mean deviation {paper.aad:.3g} %"
        share = f"{counted(paper.n, 'point')}{agreement}" if paper.n else "its correlation"
        click.echo(printable(f"  {paper.citation} ({share})"))
    if set_aside := [paper for paper in result.evidence if paper.set_aside]:
        click.echo("Set aside:")
        for paper in set_aside:
            click.echo(printable(f"  {paper.citation} ({counted(paper.n, 'point')}): {paper.set_aside}"))
