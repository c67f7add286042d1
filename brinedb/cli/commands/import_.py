import warnings
from typing import TYPE_CHECKING, Any

import click

from brinedb.cli.shared import note, pass_database, printable, table_options

if TYPE_CHECKING:
    from brinedb.api.database import Database


@click.command("import")
@click.argument("inputs", metavar="FILE...", nargs=-1, required=True)
@table_options
@click.option("--source", metavar="KEY", help="The key to store one input under.")
@click.option("--dry-run", is_flag=True, help="Read and report, but store nothing.")
@pass_database
def command(database: "Database", /, inputs: tuple[str, ...], **options: Any) -> None:
    """Import measurements: ThermoML, your own tables, or seed folders.

    Each FILE is a ThermoML document, a folder or archive of them, a CSV, text or Excel table, a seed
    folder, or the URL of a file. Importing twice changes nothing, and a changed file replaces its source.
    If an input is refused the rest still go in, and the exit status is 1.
    """
    from brinedb.workflows.importing import PartialImportWarning

    with warnings.catch_warnings(action="ignore", category=PartialImportWarning):
        report = database.import_files(*inputs, progress=True, **options)
    for line in report.notes:
        note(printable(line))
    click.echo(report)
    if report.failures:
        raise click.ClickException(printable("\n".join(report.failures)))
