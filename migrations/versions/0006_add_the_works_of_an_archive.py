"""Add the works that a survey cites in full, what it knows of their datasets, and methods' names."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "works",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=True),
        sa.Column("authors", sa.Text(), nullable=True),
        sa.Column("year", sa.Integer(), nullable=True),
        sa.Column("journal", sa.Text(), nullable=True),
        sa.Column("volume", sa.Text(), nullable=True),
        sa.Column("pages", sa.Text(), nullable=True),
        sa.Column("doi", sa.Text(), nullable=True),
        sa.Column("citation", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["source"], ["sources.key"], name=op.f("fk_works_source"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("source", "position", name=op.f("pk_works")),
    )
    op.create_index(op.f("ix_works_key"), "works", ["key"])
    op.add_column("survey_entries", sa.Column("method_name", sa.Text(), nullable=True))
    op.add_column("survey_entries", sa.Column("work", sa.Text(), nullable=True))
    op.add_column("survey_entries", sa.Column("dataset", sa.Text(), nullable=True))
    op.add_column("survey_entries", sa.Column("points", sa.Integer(), nullable=True))
    op.add_column("survey_entries", sa.Column("deviation_percent", sa.Double(), nullable=True))
    op.create_index(op.f("ix_survey_entries_work_dataset"), "survey_entries", ["work", "dataset"])
