"""What the mixing rules share: a range from the parts' ranges, and the treatment of trace solutes."""

from collections.abc import Mapping
from typing import ClassVar

import msgspec
import numpy as np

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.records import Range, Region
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Solute, System
from brinedb.models.base import Model, within, without_scatter

TRACE_SHARE = 0.03


class Mixture(Model):
    """A model of several solutes, from one model for each. Subclasses supply the rule.

    A trace solute never puts a state out of range. Where its own model doesn't reach, the rule holds
    it at that range's edge (`held`) or, with no model at all, lets the others stand in for it. Either
    way the uncertainty grows by `trace_effect`.
    """

    rule: str
    # A solute is a trace up to this share of the dissolved mass, or this mass fraction of the solution.
    trace_share: ClassVar[float] = TRACE_SHARE
    trace_mass_fraction: ClassVar[float] = 5e-4
    # The largest Σ mᵢ/mᵢ,max. Mixed salts dissolve somewhat beyond the straight line between their limits.
    max_loading: ClassVar[float] = 1.5
    uncertainty_note: ClassVar[str] = "each solute's, weighted by its share of the mass."

    def __init__(self, system: System, parts: Mapping[str, Model]) -> None:
        self.parts = dict(parts)
        first = next(iter(parts.values()))
        ranges = [part.range for part in parts.values()]
        pressures = [r.pressure for r in ranges if r.pressure is not None]
        envelope = Range(
            temperature=(min(r.temperature[0] for r in ranges), max(r.temperature[1] for r in ranges)),
            pressure=(min(p[0] for p in pressures), max(p[1] for p in pressures)) if pressures else None,
            composition=(0.0, max(part.molality_range[1] for part in parts.values())),
        )
        correlation = msgspec.structs.replace(
            first.correlation,
            system=system.key,
            range=envelope,
            checks=(),
            regions=(),
            evidence=(),
            claims=(),
            errata=(),
            note=_joined_notes(parts),
        )
        super().__init__(correlation, system, first.uses)
        self.descend_from(*parts.values())

    def share(self, state: State, solute: Solute) -> Array:
        """The solute's part of the dissolved mass; equal parts in pure water."""
        mass = state.molalities[solute.key] * solute.molar_mass
        equal = np.full(len(state), 1 / len(self.system.solutes))
        return np.divide(mass, state.mass_ratio, out=equal, where=state.mass_ratio != 0)

    def is_trace(self, state: State, solute: Solute) -> Mask:
        """A solute that is alone is no trace, however dilute: the mixture is then that single salt."""
        share = self.share(state, solute)
        dilute = state.mass_fraction_of(solute) <= self.trace_mass_fraction
        return (share <= self.trace_share) | (dilute & (share < 1))

    def in_own_range(self, state: State, solute: Solute) -> Mask:
        """Whether the solute's own model reaches this temperature and the solute's concentration."""
        part = self.parts.get(solute.key)
        if part is None:
            return np.zeros(len(state), dtype=bool)
        amount = within(state.molalities[solute.key], (0.0, part.molality_range[1]))
        return amount & within(state.T, part.range.temperature)

    def is_held(self, state: State, solute: Solute) -> Mask:
        """Whether the solute is a trace that its own model doesn't reach."""
        return self.is_trace(state, solute) & ~self.in_own_range(state, solute)

    def held(self, state: State, solute: Solute, molality: Array) -> State:
        """The solute alone at `molality`; where it is a trace, moved into its own model's range."""
        part, trace = self.parts[solute.key], self.is_trace(state, solute)
        T = np.where(trace, np.clip(state.T, *part.range.temperature), state.T)
        molality = np.where(trace, np.minimum(molality, part.molality_range[1]), molality)
        return state.replace(T=T).alone(solute, molality)

    def trace_effect(self, state: State, value: Array, solute: Solute) -> Array:
        """How wrong the value may be because this solute's own model doesn't reach the state."""
        return np.abs(value) * state.mass_fraction_of(solute)

    def covers(self, state: State, value: Array) -> Mask:
        inside = within(state.T, self.range.temperature)
        # Each solute within its own range isn't enough: together they must not be stronger than that.
        loading = np.zeros(len(state))
        for solute in self.system.solutes:
            own, trace = self.in_own_range(state, solute), self.is_trace(state, solute)
            inside &= (own | trace) & (state.molalities[solute.key] >= 0)
            if part := self.parts.get(solute.key):
                loading += np.where(trace, 0, state.molalities[solute.key] / part.molality_range[1])
        return inside & (loading <= self.max_loading)

    def uncertainty(self, state: State, value: Array) -> Array:
        """The parts' uncertainties weighted by their shares, and the effect of each held trace."""
        total = np.zeros(len(state))
        for solute in self.system.solutes:
            beyond = self.is_held(state, solute) | ~self.in_own_range(state, solute)
            total += np.where(beyond, self.trace_effect(state, value, solute), 0)
            if part := self.parts.get(solute.key):
                alone = self.held(state, solute, state.mass_ratio / solute.molar_mass)
                weighted = self.share(state, solute) * part.uncertainty(alone, value)
                total += np.where(np.isnan(weighted) & self.is_trace(state, solute), 0, weighted)
        return np.where(total > 0, total, np.nan)

    def inherited_regions(self, status: str, state: State, value: Array) -> list[tuple[Region, Mask]]:
        """A main solute that is refuted alone refutes the mixture. Nothing verifies it so."""
        found = []
        for solute in self.system.solutes if status == "refuted" else ():
            if (part := self.parts.get(solute.key)) and part.all_regions(status):
                alone, major = (
                    state.alone(solute, state.molalities[solute.key]),
                    ~self.is_trace(state, solute),
                )
                found += [(r, inside & major) for r, inside in part.regions_at(status, alone, value)]
        return without_scatter(found)

    def notes(self, state: State) -> list[str]:
        notes = [f"Mixing rule: {self.rule}", f"Uncertainty: {self.uncertainty_note}"]
        traces = [
            solute.key
            for solute in self.system.solutes
            if ((state.molalities[solute.key] > 0) & self.is_held(state, solute)).any()
        ]
        if held := ", ".join(key for key in traces if key in self.parts):
            notes.append(f"Each trace was held at the edge of its range: {held}. The uncertainty is widened.")
        if missing := ", ".join(key for key in traces if key not in self.parts):
            notes.append(
                f"The other solutes stand in for each trace that {self.key} lacks: {missing}. "
                "The uncertainty is widened."
            )
        return [*notes, self.correlation.note] if self.correlation.note else notes


def _joined_notes(parts: Mapping[str, Model]) -> str | None:
    """Each under its solute's name, unless all say the same."""
    notes = {key: part.correlation.note for key, part in parts.items()}
    if len(set(notes.values())) == 1:
        return next(iter(notes.values()))
    return " ".join(f"{key}: {note}" for key, note in notes.items() if note)
