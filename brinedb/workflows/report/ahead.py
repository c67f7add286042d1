"""Drawing in a second process while the first runs the jobs, after a large import.

The drawings depend on the jobs only through the regions that those refute, which few runs change. A drawing
is used if its inputs turn out the same, so the report is the same with or without this.
"""

import contextlib
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable

import msgspec

from brinedb.consistency.system_results import SystemResults, by_system
from brinedb.formats.processes import can_start_python, python_process
from brinedb.plots.drawings import Drawing, draw_system
from brinedb.query.catalogue import Catalogue
from brinedb.store.catalogue import read_data_version
from brinedb.store.connection import Store
from brinedb.store.results import Results, read_backlog, unchecked_systems

# By `inputs`, and then by property.
Drawn = dict[str, dict[str, Drawing]]

# From this many unchecked points on, a second process repays its start.
_WORTH_A_PROCESS = 10_000


def inputs(system: SystemResults, data_version: str) -> str:
    return "\n".join([data_version, system.key, *system.refuted])


def drawn_during(jobs: Callable[[], object], store: Store) -> Drawn:
    """Run the jobs, and return what was drawn meanwhile. If that failed, it is all still to do."""
    if read_backlog(store).points < _WORTH_A_PROCESS or not can_start_python():
        jobs()
        return {}
    unchecked = unchecked_systems(store)
    with tempfile.TemporaryFile() as output:
        with python_process(serve, stdout=output, stderr=subprocess.DEVNULL) as process:
            assert process.stdin
            try:
                # On stdin, where other users can't see a password.
                with contextlib.suppress(OSError), process.stdin:
                    pickle.dump((store, unchecked), process.stdin)
                jobs()
                process.wait()
            finally:
                process.kill()
        output.seek(0)
        return {} if process.returncode else msgspec.msgpack.decode(output.read(), type=Drawn)


def serve() -> None:
    """The second process: the store and the systems' keys on stdin, their drawings on stdout."""
    store, keys = pickle.load(sys.stdin.buffer)
    with store.reading():
        catalogue, data_version = Catalogue(store), read_data_version(store)
        systems = by_system(Results(store), design="")
        drawn = {inputs(systems[k], data_version): draw_system(store, catalogue, systems[k]) for k in keys}
    sys.stdout.buffer.write(msgspec.msgpack.encode(drawn))
