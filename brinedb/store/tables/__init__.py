"""The schema. Only Alembic creates it: a change here needs a revision in `migrations/versions`."""

from brinedb.store.tables import consistency, literature, measurements, models, vocabulary
from brinedb.store.tables.base import metadata

__all__ = ["consistency", "literature", "measurements", "metadata", "models", "vocabulary"]
