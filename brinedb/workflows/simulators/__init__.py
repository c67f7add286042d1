"""Input files for other programs, each with its range, models and errors."""

import inspect
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from brinedb.errors import InputError
from brinedb.formats.atomic import replacing
from brinedb.formats.destination import check_replaceable, seal
from brinedb.query.catalogue import Catalogue
from brinedb.query.request import Conditions, Given, one_brine
from brinedb.workflows.simulators.coolprop import coolprop
from brinedb.workflows.simulators.fluid import Fluid, SimulatorInput, composition_in
from brinedb.workflows.simulators.opm import opm
from brinedb.workflows.simulators.phreeqc import phreeqc
from brinedb.workflows.simulators.tables import geos, modelica

_PROGRAMS: dict[str, Callable[..., SimulatorInput]] = {
    function.__name__: function for function in (opm, coolprop, geos, modelica, phreeqc)
}


def simulator(
    catalogue: Catalogue,
    program: str,
    system: Given,
    out: str | os.PathLike[str] | None,
    model: str | None,
    arguments: Mapping[str, Any],
    *,
    force: bool,
) -> SimulatorInput:
    write = _PROGRAMS.get(program := str(program).lower())
    if write is None:
        raise InputError(f"The programs are {', '.join(_PROGRAMS)}, not {program!r:.40}.")
    given = {name: value for name, value in arguments.items() if value is not None}
    state = {name: given.pop(name) for name in Conditions.__annotations__ if name in given}
    stray = given.keys() - list(inspect.signature(write).parameters)[2:]
    if write not in (geos, modelica):
        stray |= state.keys() - {"T", "p", *composition_in(state)}
    if stray:
        raise InputError(f"{program} takes no {min(stray)}.")
    written = write(
        Fluid(catalogue, system if write is phreeqc else one_brine(system), model), state, **given
    )
    if out is not None:
        _save(written.files, Path(out), force)
    return written


def _save(files: Mapping[str, str], path: Path, force: bool) -> None:
    """Several files go into a folder, which replaces only an earlier one of brinedb's."""
    if len(files) > 1 and path.is_dir():
        check_replaceable(path, (), force=force)
    with replacing(path) as draft:
        if len(files) == 1:
            draft.write_bytes(next(iter(files.values())).encode())
            return
        draft.mkdir()
        for name, text in files.items():
            (draft / name).write_bytes(text.encode())
        seal(draft)
