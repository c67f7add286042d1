"""The commands that list what is stored."""

from functools import partial
from typing import TYPE_CHECKING

import click

from brinedb.cli.shared import Quantity, format_option, note, pass_database, print_frame
from brinedb.formats.bibliography import survey_bibtex, survey_latex
from brinedb.store.read import read_reference

if TYPE_CHECKING:
    from brinedb.api.database import Database


_SURVEY_COLUMNS = (
    "system author year method properties temperature_min temperature_max pressure_min pressure_max "
    "molality_min molality_max uncertainty_percent origin"
)

_POINTS_COLUMNS = "source system property temperature pressure molality value uncertainty unit flag"

_MODELS_COLUMNS = (
    "system property model tier temperature_min temperature_max pressure_min pressure_max "
    "basis composition_min composition_max accuracy_percent"
)

_SOURCES_COLUMNS = "source origin year datasets points correlations doi title"


@click.command("survey")
@click.argument("system", required=False)
@click.option("--property", help="Only works that give this property.")
@click.option("-T", "--temperature", type=Quantity("K"), help="Only works whose range holds it: 150C, 423K.")
@click.option("-p", "--pressure", type=Quantity("Pa"), help="Only works whose range holds it: 50MPa, 1atm.")
@click.option(
    "--format",
    type=click.Choice(["table", "csv", "json", "bibtex", "latex"]),
    default="table",
    show_default=True,
    help="csv and json hold every column, in SI. latex is a table that cites bibtex's entries.",
)
@pass_database
def survey(
    database: "Database",
    system: str | None,
    property: str | None,
    temperature: float | None,
    pressure: float | None,
    format: str,
) -> None:
    """List who measured what, by which method and over which ranges (K, Pa, mol/kg).

    \b
    brinedb survey CaCl2 -p 50MPa
    brinedb survey CaCl2 --property density --format bibtex
    """
    works = database.survey(system, property, temperature, pressure)
    if format == "bibtex":
        click.echo(survey_bibtex(works, partial(read_reference, database.store)), nl=False)
    elif format == "latex":
        click.echo(survey_latex(works), nl=False)
    else:
        print_frame(works, format, _SURVEY_COLUMNS.split())
    if works.empty and format in ("bibtex", "latex"):
        note("Nothing matches.")


@click.command("points")
@click.argument("system", required=False)
@click.option("--property", help="Only this property.")
@click.option("--source", metavar="KEY", help="Only the points of this source.")
@click.option("--illegible", is_flag=True, help="Include the points that can't be read.")
@format_option
@pass_database
def points(
    database: "Database",
    system: str | None,
    property: str | None,
    source: str | None,
    illegible: bool,
    format: str,
) -> None:
    """List the stored points, in SI (K, Pa, mol/kg). csv and json add each value as printed."""
    print_frame(
        database.points(system, property, source, illegible=illegible), format, _POINTS_COLUMNS.split()
    )


@click.command("models")
@click.argument("system", required=False)
@click.option("--property", help="Only this property.")
@format_option
@pass_database
def models(database: "Database", system: str | None, property: str | None, format: str) -> None:
    """List the stored correlations, with their published ranges (K, Pa, and each one's own basis).

    With SYSTEM and --property, list every model that answers, in the order in which they are tried.
    """
    print_frame(database.models(system, property), format, _MODELS_COLUMNS.split())


@click.command("sources")
@click.argument("system", required=False)
@click.option("--property", help="Only this property.")
@format_option
@pass_database
def sources(database: "Database", system: str | None, property: str | None, format: str) -> None:
    """List the stored sources, or those with points or a correlation for SYSTEM."""
    print_frame(database.sources(system, property), format, _SOURCES_COLUMNS.split())
