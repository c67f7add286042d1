"""An open database. Each method hands its work to `query` or to one of the `workflows`."""

import os
import time
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, Unpack

from brinedb.api import functions
from brinedb.api.functions import property_method
from brinedb.chemistry.properties import find_property
from brinedb.errors import InputError
from brinedb.query.calculator import Calculator, Errors, check_errors
from brinedb.query.catalogue import Catalogue
from brinedb.query.inverse import Inverse, find_unknown
from brinedb.query.request import Conditions, Given, one_brine, selector_in
from brinedb.query.result import Result
from brinedb.store import listings
from brinedb.store.catalogue import read_data_version
from brinedb.store.connection import Store
from brinedb.workflows import checking, literature
from brinedb.workflows.checking import CheckReport, ComparisonKind, Decision

if TYPE_CHECKING:
    import pandas as pd

    from brinedb.fitting.fit import Fit
    from brinedb.query.grid import Units
    from brinedb.workflows.comparing import Comparison
    from brinedb.workflows.importing import ImportReport
    from brinedb.workflows.paper import Paper
    from brinedb.workflows.report.writing import Report
    from brinedb.workflows.simulators.fluid import SimulatorInput

Folder = str | os.PathLike[str]


class Database:
    """Answers for properties and for the literature behind them. Get one from `brinedb.open`.

    Threads may share it.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self._view: tuple[Hashable, Catalogue] | None = None
        self._checked_at = -1e9

    @property
    def catalogue(self) -> Catalogue:
        """The models as they are stored now, whoever last wrote to the database."""
        token, view = self.store.change_token(), self._view
        if view is None or view[0] != token:
            view = self._view = (token, Catalogue(self.store))
        self._checked_at = time.monotonic()
        return view[1]

    def close(self) -> None:
        self.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Self], tuple[object]]:
        return type(self), (self.store,)

    def __repr__(self) -> str:
        return f"<brinedb.Database {self.store.location}>"

    density = property_method("density", functions.at_state)
    viscosity = property_method("viscosity", functions.at_state)
    thermal_conductivity = property_method("thermal_conductivity", functions.at_state)
    speed_of_sound = property_method("speed_of_sound", functions.at_state)
    heat_capacity = property_method("heat_capacity", functions.at_state)
    enthalpy = property_method("enthalpy", functions.at_state)
    expansivity = property_method("expansivity", functions.at_state)
    compressibility = property_method("compressibility", functions.at_state)
    apparent_molar_volume = property_method("apparent_molar_volume", functions.at_state)
    water_activity = property_method("water_activity", functions.at_state)
    osmotic_coefficient = property_method("osmotic_coefficient", functions.at_state)
    vapor_pressure = property_method("vapor_pressure", functions.a_pressure)
    boiling_point = property_method("boiling_point", functions.a_temperature)
    freezing_point = property_method("freezing_point", functions.a_temperature)
    crystallization_point = property_method("crystallization_point", functions.a_temperature)
    first_solid_point = property_method("first_solid_point", functions.a_temperature)
    solubility = property_method("solubility", functions.a_molality)
    entropy = property_method("entropy", functions.at_state)
    osmotic_pressure = property_method("osmotic_pressure", functions.at_state)
    activity_coefficient = property_method("activity_coefficient", functions.of_solute)
    kinematic_viscosity = property_method("kinematic_viscosity", functions.at_state)
    prandtl_number = property_method("prandtl_number", functions.at_state)
    electrical_conductivity = property_method("electrical_conductivity", functions.at_state)
    surface_tension = property_method("surface_tension", functions.at_state)
    refractive_index = property_method("refractive_index", functions.at_state)
    gas_solubility = property_method("gas_solubility", functions.of_gas)
    saturation_index = property_method("saturation_index", functions.of_mineral)

    def model(
        self, property: str, system: Given, model: str | None = None, *, gas: str | None = None
    ) -> Calculator:
        """A function of the state, `f(T, p, molality)`, that pickles and needs no database in a worker.

        A gas solubility names its `gas` here, as well as in each call.
        """
        return self.catalogue.calculator(property, system, model, gas)

    def evaluate(
        self,
        property: str,
        system: Given,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        **state: Unpack[Conditions],
    ) -> Result:
        """The value at each state, with its uncertainty, status and citation.

        The state is that of the property's own function, in SI. Raises `ValueError` only for a malformed
        call: every state gets a status.
        """
        catalogue = self.catalogue
        calculator = catalogue.calculator(property, system, model, selector_in(state))
        result = calculator.result(state, extrapolate, catalogue.evidence, catalogue.data_version)
        if unchecked := catalogue.unchecked_sources:
            result.caution(f"The status leaves out {unchecked} imported sources: run `brinedb check`.")
        if str(property).strip().lower() == "conductivity":
            result.caution("This is the thermal conductivity. For S/m, ask for electrical_conductivity.")
        return result

    def evaluate_all(
        self, property: str, system: Given, *, extrapolate: bool = False, **state: Unpack[Conditions]
    ) -> list[Result]:
        """Each model's own `Result`, in the order in which models are tried."""
        models = self.catalogue.calculator(property, system, None, selector_in(state)).rivals
        return [
            self.evaluate(property, system, model=m.key, extrapolate=extrapolate, **state) for m in models
        ]

    def solve(
        self,
        /,
        unknown: str,
        system: Given,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        errors: Errors = "raise",
        bracket: Sequence[float] | None = None,
        **known: Any,
    ) -> Any:
        """The T, p or composition at which one property, given by its name, has the given value.

        Raises `Ambiguous` where there are several, unless `bracket=(low, high)` picks one.
        """
        check_errors(errors)
        unknown = find_unknown(unknown)
        names = [
            name
            for name, value in known.items()
            if name not in Conditions.__annotations__ and value is not None
        ]
        if len(names) != 1:
            given = f", not {' and '.join(names)}" if names else ""
            raise InputError(f"Give the value of exactly one property, such as density=1226{given}.")
        target, calculator = (
            known.pop(names[0]),
            self.catalogue.calculator(names[0], system, model, selector_in(known)),
        )
        return Inverse(unknown, calculator, target, known, extrapolate).solve(bracket, errors)

    def table(
        self,
        properties: str | Sequence[str],
        system: Given,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        units: "Units" = (),
        **axes: Unpack[Conditions],
    ) -> "pd.DataFrame":
        """Properties at every combination of the given values, one row a state.

        The columns are in SI, but for those in `units`, as in {"density": "ppg", "T": "degF"}.
        `attrs["units"]` has each column's unit.
        """
        from brinedb.query.grid import in_units, property_grid

        system = one_brine(system)
        names = [properties] if isinstance(properties, str) else list(properties)
        frame = property_grid(
            [find_property(name) for name in names],
            axes,
            lambda name, state: self.evaluate(name, system, model=model, extrapolate=extrapolate, **state),
        )
        return in_units(frame, units) if units else frame

    def simulator(
        self,
        program: str,
        system: Given,
        out: str | os.PathLike[str] | None = None,
        *,
        model: str | None = None,
        units: str | None = None,
        bdensity: bool | None = None,
        properties: str | Sequence[str] | None = None,
        name: str | None = None,
        pH: Any = None,
        force: bool = False,
        **state: Unpack[Conditions],
    ) -> "SimulatorInput":
        """Input for "opm", "coolprop", "geos", "modelica" or "phreeqc", written to `out` if that is given.

        The state is in SI, with a sequence for a range or an axis. If a state is refused, this raises
        `OutOfRange` and writes nothing. `str()` of the result is the text, and its `summary` has the range,
        the models and the errors. A named `model` gives the properties that it has.

        For opm, `units` is "metric" or "field", and `bdensity=False` suits OPM Flow. `properties` are those
        for geos, modelica or coolprop. `name` is CoolProp's fluid, GEOS's prefix or PHREEQC's description,
        and `pH` is PHREEQC's. For geos `out` is a folder, and `force` replaces one that was since changed.
        """
        from brinedb.workflows.simulators import simulator

        options = {"units": units, "bdensity": bdensity, "properties": properties, "name": name, "pH": pH}
        return simulator(self.catalogue, program, system, out, model, options | dict(state), force=force)

    def tespy_fluid(self, /, system: Given, *, model: str | None = None, **composition: Any) -> type:
        """A liquid of one composition, as a class for a TESPy connection's `fluid_engines`."""
        from brinedb.workflows.simulators.fluid import Fluid
        from brinedb.workflows.simulators.tespy import tespy_fluid

        return tespy_fluid(Fluid(self.catalogue, one_brine(system), model), composition)

    def minerals(
        self,
        system: Given,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        **state: Unpack[Conditions],
    ) -> "pd.DataFrame":
        """The saturation index of every solid that the solution could drop, the most saturated first.

        For several states, the columns `state`, `temperature` and `pressure` say which a row is of.
        """
        from brinedb.query.minerals import mineral_table

        return mineral_table(self.catalogue.calculator("saturation_index", system, model), state, extrapolate)

    def survey(
        self,
        system: str | None = None,
        property: str | None = None,
        T: float | None = None,
        p: float | None = None,
        *,
        method: str | None = None,
        year: literature.Span | None = None,
        molality: literature.Span | None = None,
        mass_fraction: literature.Span | None = None,
        solute: str | None = None,
    ) -> "pd.DataFrame":
        """Who measured what: the datasets of NIST's archive, those stored, and the works that papers list.

        `T` (K) and `p` (Pa) keep the works whose range holds them; 1 atm and 0.1 MPa count as the same.
        `year`, the total `molality` and `mass_fraction` take one value, or (low, high) with None for an
        open end. `solute` keeps the systems that hold it, mixtures included.
        """
        return literature.survey(
            self,
            system,
            property,
            T=T,
            p=p,
            method=method,
            year=year,
            molality=molality,
            mass_fraction=mass_fraction,
            solute=solute,
        )

    def points(
        self,
        system: str | None = None,
        property: str | None = None,
        source: str | None = None,
        *,
        illegible: bool = False,
    ) -> "pd.DataFrame":
        """Stored values in SI, with their flags and printed text. `illegible` adds those with no value."""
        filters = literature.filters(self, system, property, source, surveyed=True)
        return literature.points(self, filters, illegible=illegible)

    def models(self, system: str | None = None, property: str | None = None) -> "pd.DataFrame":
        """The stored correlations, with their published ranges in K, Pa and their own basis.

        With a system and a property, every model that answers, derived and mixed ones included, in order.
        """
        return literature.models(self, system, property)

    def sources(self, system: str | None = None, property: str | None = None) -> "pd.DataFrame":
        """The stored sources and surveyed papers, or those that measured or model a system or a property."""
        return listings.sources(self.store, literature.filters(self, system, property))

    def data_version(self) -> str:
        """A hash of the stored sources' content. Two databases with the same sources have the same one."""
        return read_data_version(self.store)

    def import_files(
        self,
        *inputs: "str | os.PathLike[str] | pd.DataFrame",
        system: str | None = None,
        source: str | None = None,
        columns: Sequence[str] = (),
        property: str | None = None,
        sheet: str | None = None,
        dry_run: bool = False,
        progress: bool = False,
    ) -> "ImportReport":
        """Import ThermoML documents, archives, folders, URLs, seed folders, tables and DataFrames.

        "nist" stands for NIST's ThermoML archive. A table may be one of measurements or of the literature.

        `system`, `columns` (as in "Temp=T:degC"), `property` and `sheet` say how to read a table.
        `source` is the key to store one input under. A source whose key is already stored is replaced.

        A bad input is listed in the report's `failures`, with a warning, and the rest go in. If every
        input is bad, this raises `InputError`.
        """
        from brinedb.workflows.importing import import_files

        table = {"system": system, "columns": columns, "property": property, "sheet": sheet}
        return import_files(self, inputs, source, table, dry_run=dry_run, progress=progress)

    def remove(self, source: str, *, force: bool = False) -> None:
        """Delete a source, named by its key or DOI, with all that it gives. A bundled one needs `force`."""
        from brinedb.workflows.importing import remove

        remove(self, source, force=force)

    def export(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        system: str | None = None,
        property: str | None = None,
        source: str | None = None,
        force: bool = False,
    ) -> list[str]:
        """Write points ("csv", "parquet", "xlsx"), sources ("thermoml", "seed") or all ("release").

        The format is by default the one that the path's ending names. The export appears whole or not at
        all, and replaces only an earlier one, unless `force` is set. Returns notes on what was written.
        """
        from brinedb.workflows.exporting import Export

        return Export(self, path, format, literature.filters(self, system, property, source), force).run()

    def check(self, *, progress: bool = False) -> CheckReport:
        """Validate the stored data, run every check value, and bring the audits up to date."""
        return checking.check(self, progress=progress)

    def deviations(
        self,
        system: str | None = None,
        model: str | None = None,
        source: str | None = None,
        *,
        property: str | None = None,
        kind: ComparisonKind = "points",
    ) -> "pd.DataFrame":
        """Deviations in per cent, as 100·(measured − model)/model.

        `kind` "sources" gives `source` against `other`, and "models" gives `model` against `other`.
        """
        return checking.deviations(self, literature.filters(self, system, property, source), model, kind)

    def findings(
        self, system: str | None = None, property: str | None = None, source: str | None = None
    ) -> "pd.DataFrame":
        """The faults and disagreements that the audits find, the worst first."""
        return checking.findings(self, literature.filters(self, system, property, source))

    def decide(self, finding: str, decision: Decision, reason: str = "") -> None:
        """Accept a finding as real or dismiss it, with a reason. "open" takes a decision back.

        The decision outlasts later runs, and the answers' statuses follow it at once.
        """
        checking.decide(self.store, finding, decision, reason)

    def compare(
        self,
        table: "str | os.PathLike[str] | pd.DataFrame",
        *,
        system: str | None = None,
        columns: Sequence[str] = (),
        property: str | None = None,
        sheet: str | None = None,
        source: str | None = None,
    ) -> "Comparison":
        """Compare a table's points with every model and every overlapping source. Nothing is stored.

        The table and the options are those of `import_files`. The result has the DataFrames `deviations`,
        `points` and `suspects`, and `plot(path)` saves the deviation plot.
        """
        from brinedb.workflows.comparing import compare

        return compare(
            self, table, system=system, columns=columns, property=property, sheet=sheet, source=source
        )

    def fit(
        self,
        property: str,
        system: str,
        *tables: "str | os.PathLike[str] | pd.DataFrame",
        form: str | os.PathLike[str] | None = None,
        expression: str | None = None,
        degree: int | None = None,
        start: Mapping[str, float] | None = None,
        fix: Mapping[str, float | None] | Sequence[str] = (),
        free: Sequence[str] = (),
        sources: Sequence[str] = (),
        exclude: Sequence[str] = (),
        T: tuple[float, float] | None = None,
        p: tuple[float, float] | None = None,
        molality: tuple[float, float] | None = None,
        columns: Sequence[str] = (),
        sheet: str | None = None,
        name: str | None = None,
        prefer: bool = False,
        force: bool = False,
        dry_run: bool = False,
    ) -> "Fit":
        """Fit an equation to `tables` and stored `sources`, or with neither to all stored measurements.

        The equation is a `form` (a model's key, a form's name or a seed folder), an `expression`, or by
        default a series around pure water. `start`, `fix` and `free` take coefficients' names or patterns.
        `T`, `p` and `molality` keep the points within (low, high), in SI.

        The fit is stored as the model `name`, together with any new table, and answers only when named.
        `prefer` makes it the default in its range; for a fit with warnings, that takes `force`.
        """
        from brinedb.workflows.fitting import FitJob

        job = FitJob(self, property, system, name)
        job.choose_points(tables, sources, exclude, {"T": T, "p": p, "molality": molality}, columns, sheet)
        job.choose_equation(form, expression, degree, start or {}, fix, free)
        return job.run(prefer=prefer, force=force, dry_run=dry_run)

    def paper(self, result: "Fit | Comparison") -> "Paper":
        """The tables and figures of a paper, from the result of `fit` or `compare`.

        It has `tables` (DataFrames), `figures` (Matplotlib) and `bibtex`; `save(folder)` writes them all.
        """
        from brinedb.workflows.paper import paper

        return paper(self, result)

    def recommend(
        self, out: str | os.PathLike[str] | None = None, *, progress: bool = False
    ) -> "pd.DataFrame":
        """Refit the recommended models to all that this database holds, and return a row for each.

        They are stored as the source "local-recommended", which answers before the shipped one. With
        `out` they are written to that seed folder instead, and the database stays as it is.
        """
        from brinedb.workflows.recommending import recommend

        return recommend(self, out, progress=progress)

    def report(self, out: Folder, *, import_from: Folder | None = None) -> "Report":
        """Check whatever has changed, and write the consistency report into the folder `out`.

        The result's `new`, `changed` and `resolved` hold the findings that differ from this database's
        previous report. `import_from` is a folder to import first; its refused files are in `failures`.
        """
        from brinedb.workflows.report.writing import report

        return report(self, out, import_from)

    def schedule(
        self,
        scheduler: str = "cron",
        *,
        out: Folder = "brinedb-report",
        import_from: Folder | None = None,
        every: str = "day",
        at: str = "06:00",
        fail_on_new: bool = False,
    ) -> str:
        """The text that makes a scheduler run `report` on this database. Nothing is installed.

        `scheduler` is "cron", "systemd", "windows" or "github". `every` is "hour", "day" or "week".
        """
        from brinedb.workflows.schedule import schedule

        return schedule(self.store, scheduler, out, import_from, every, at, fail_on_new=fail_on_new)
