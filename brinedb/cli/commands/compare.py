from typing import TYPE_CHECKING, Any

import click

from brinedb.cli.shared import format_option, note, pass_database, print_frame, printable, table_options

if TYPE_CHECKING:
    import pandas as pd

    from brinedb.api.database import Database

_STATISTICS = ["aad", "bias", "sd", "max", "normalised_error"]
_BRIEF = ["system", "property", "kind", "model", "other", "n", *_STATISTICS, "verdict"]


@click.command("compare")
@click.argument("file")
@table_options
@click.option("--source", metavar="KEY", help="What to call the table. By default the file's name.")
@click.option("--points", is_flag=True, help="List each point against each model and source instead.")
@click.option("--plot", metavar="FILE", multiple=True, help="Save the deviation plot: .png, .svg or .pdf.")
@format_option
@pass_database
def command(
    database: "Database", /, file: str, points: bool, plot: tuple[str, ...], format: str, **options: Any
) -> None:
    """Compare your own table with every model and every overlapping source. Nothing is stored.

    FILE is read as `import` reads a table. The result has the columns of `deviations`, in per cent. Suspect
    rows follow by line: on stdout below a table, and on stderr beside CSV or JSON.
    """
    from brinedb.workflows.comparing import plot_format

    for path in plot:
        plot_format(path)
    comparison = database.compare(file, **options)
    for line in comparison.notes:
        note(printable(line))
    if points:
        print_frame(comparison.points, format)
    elif format == "table":
        print_frame(_rounded(comparison.deviations), format, _BRIEF)
    else:
        print_frame(comparison.deviations, format)
    suspects = comparison.suspects.to_dict("records")
    lines = [f"  line {row['line']}, {row['system']} {row['property']}: {row['reason']}" for row in suspects]
    heading = "Suspect rows:" if lines else "No row is suspect."
    click.echo(printable("\n".join(["", *comparison.findings, heading, *lines])), err=format != "table")
    for path in plot:
        comparison.plot(path)


def _rounded(frame: "pd.DataFrame") -> "pd.DataFrame":
    return frame.assign(
        **{name: frame[name].map(lambda value: float(f"{value:.3g}")) for name in _STATISTICS}
    )
