"""`brinedb decide`."""

from typing import TYPE_CHECKING

import click

from brinedb.cli.shared import note, pass_database

if TYPE_CHECKING:
    from brinedb.api.database import Database
    from brinedb.workflows.checking import Decision


@click.command("decide")
@click.argument("finding")
@click.argument("decision", type=click.Choice(["accepted", "dismissed", "open"]))
@click.option("--reason", default="", help="Why. Needed unless the decision is open.")
@pass_database
def command(database: "Database", finding: str, decision: "Decision", reason: str) -> None:
    """Accept a finding as real, dismiss it, or open it again. FINDING is its key in `brinedb findings`."""
    database.decide(finding, decision, reason)
    note(f"{finding} is now {decision}.")
