"""Add the solute that a dataset's values are of, and the kind of its pressures."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("datasets", sa.Column("selected", sa.Text(), nullable=True))
    op.add_column("datasets", sa.Column("pressure_kind", sa.Text(), nullable=True))
