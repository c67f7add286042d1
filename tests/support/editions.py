"""Another release of brinedb: the same code with its own seeds, revisions and version."""

import shutil

from brinedb.api import opening
from brinedb.formats.seeds import write_seed
from brinedb.resources import MIGRATIONS
from brinedb.store import migrate, stamp
from brinedb.workflows import building

# On SQLite this rebuilds two tables that have cascading children and views.
_REVISION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = {revision!r}, {previous!r}


def upgrade():
    for table in ("sources", "datasets"):
        with op.batch_alter_table(table) as batch:
            batch.create_check_constraint(op.f(f"ck_{{table}}_key"), "length(key) > 0")
    {last_step}
"""


class Edition:
    def __init__(self, folder, monkeypatch):
        self.seeds, self._migrations, self._patch = folder / "seeds", folder / "migrations", monkeypatch
        self.seeds.mkdir()
        shutil.copytree(MIGRATIONS, self._migrations)
        for module in (opening, building):
            monkeypatch.setattr(module, "SEEDS", self.seeds)
        for module in (migrate, stamp):
            monkeypatch.setattr(module, "MIGRATIONS", self._migrations)

    def ship(self, *sources):
        shutil.rmtree(self.seeds)
        self.seeds.mkdir()
        for source in sources:
            write_seed(source, self.seeds / source.key)

    def set_version(self, version):
        self._patch.setattr(stamp, "__version__", version)

    def add_revision(self, last_step="pass"):
        previous = stamp.revisions()[-1]
        revision = f"{int(previous) + 1:04}"
        file = self._migrations / "versions" / f"{revision}_later.py"
        file.write_text(_REVISION.format(revision=revision, previous=previous, last_step=last_step))
        return file
