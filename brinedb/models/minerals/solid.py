"""One solid: where it may be stable, and what each route to its index gives on its salt's line in water."""

import copy
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.minerals import Mineral
from brinedb.chemistry.records import Interval
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.models.minerals.lines import Line
from brinedb.models.minerals.pressure import Compression
from brinedb.models.minerals.products import LN_10, DefaultRoute, PitzerRoute

Route = PitzerRoute | DefaultRoute

_NODE_SPACING = 0.25  # K
# A line's changes of solid are printed to 0.1 K, so this near one the solid is in doubt.
_EDGE = 0.06
# The span at a branch's end whose trend is carried on beyond it, in K.
_TREND_SPAN = 15.0
_SLOPE_STEP = 1e-3
# On the line, a solid is at least this far from saturation, in ln Q, for each kelvin below its own branch.
_METASTABLE = 0.01
# The grid on which a line's own dependence on pressure is pinned: K, and Pa above the reference pressure.
_PRESSED_T, _PRESSED_P = 5.0, 5e6
_PRESSED_NODES = 31
# At every so many nodes, solutions with these shares of the line's molality must be unsaturated.
_COARSE, _DILUTIONS = 16, (0.3, 0.5, 0.7, 0.8, 0.9, 0.97)
_STRONGER, _NEAR_COMPOSITION = 1.1, 0.85


class Anchor(NamedTuple):
    """What a route gives on a solid's line, at each of some temperatures."""

    T: Array
    ln_product: Array
    uncertainty: Array  # of the index, from the line's
    equivalents: Array  # at the nearest temperature of the solid's own branch
    line_equivalents: Array  # at the same temperature, whichever solid is the stable one


class Solid:
    """A mineral, with the databases and the line that say when it is saturated."""

    def __init__(self, mineral: Mineral, databases: Sequence[PitzerRoute], line: Line | None) -> None:
        self.mineral = mineral
        self.name = mineral.name
        self.databases = [route for route in databases if mineral.name in route.products.minerals]
        branches = {branch.solid.name: branch for branch in line.branches} if line else {}
        self.branch = branches.get(mineral.name)
        self.line = line if self.branch else None
        spans = [route.products.range(mineral) for route in self.databases]
        spans += [(self.branch.coldest, self.branch.hottest)] if self.branch else []
        self.range: Interval = min(low for low, _ in spans), max(high for _, high in spans)
        self.window = self._window(line)
        self._stable_only = True
        self._anchors: dict[str, Anchor] = {}
        self._pressed: dict[str, Array] = {}

    def _window(self, line: Line | None) -> Interval:
        """The temperatures at which it may be its salt's stable solid.

        Other solutes lower the water activity, which favours the drier solids. So a solid may be stable below
        its branch of the line, but not above it.
        """
        if self.mineral.kind == "slow":
            return math.inf, math.inf
        if line and self.branch and self.branch.hottest < line.hottest:
            return 0.0, self.branch.hottest
        coldest = max(self.range[0], line.hottest) if line and not self.branch else 0.0
        # No other solid takes over from a scale mineral, so its uncertainty alone limits it.
        return coldest, math.inf if self.mineral.kind == "scale" else self.range[1]

    def may_form(self, T: Array) -> Mask:
        low, high = self.window if self._stable_only else (0.0, math.inf)
        return (low <= T) & (high >= T)

    def regardless(self) -> "Solid":
        """The same solid, forming whether or not another is more stable."""
        twin = copy.copy(self)
        twin._stable_only = False
        return twin

    def anchor(self, key: str, route: Route, compression: Compression, span: Interval) -> Anchor:
        if key not in self._anchors:
            with np.errstate(all="ignore"):
                self._anchors[key] = self._tabulate(route, compression, span)
        return self._anchors[key]

    def pressure_shift(self, key: str, route: Route, compression: Compression, state: State) -> Array | float:
        """What pressure wrongly adds to the route's ln Q along a line that has its own pressure term.

        pitzer.dat's volumes fail in hot, strong brines: at 300 °C they take 40 % off halite's solubility.
        """
        if not (self.line and self.branch and self.line.with_pressure):
            return 0.0
        excess = np.maximum(state.p - compression.reference_pressure(state.T), 0)
        if not excess.any():
            return 0.0
        low, high = self.line.with_pressure.range.temperature
        low, high = max(low, self.branch.coldest), min(high, self.branch.hottest)
        if key not in self._pressed:
            T, p = np.meshgrid(
                np.linspace(low, high, int((high - low) / _PRESSED_T) + 2),
                _PRESSED_P * np.arange(_PRESSED_NODES),
                indexing="ij",
            )
            reference = compression.reference_pressure(T)
            grid = State.of(System.of([self.line.salt]), T, reference + p, np.nan)
            own = self.line.with_pressure(grid).reshape(T.shape)
            m = self.line.at(T[:, 0], reference[:, 0])[0][:, None] * own / own[:, :1]
            product = route(grid.alone(self.line.salt, m.ravel()), [self.mineral])[self.name].reshape(T.shape)
            self._pressed[key] = np.nan_to_num(product - product[:, :1])
        table = self._pressed[key]
        return _bilinear(table, (state.T - low) / max(high - low, 1) * (len(table) - 1), excess / _PRESSED_P)

    def _tabulate(self, route: Route, compression: Compression, span: Interval) -> Anchor:
        assert self.line and self.branch
        _, coldest, hottest = self.branch
        inset = min(_EDGE, (hottest - coldest) / 2)
        low = coldest + (inset if coldest > self.line.coldest else 0)
        high = hottest - (inset if hottest < self.line.hottest else 0)
        T = np.union1d(np.arange(*span, _NODE_SPACING), [low, high, span[1]])
        p = compression.reference_pressure(np.minimum(T, span[1]))
        m, spread = self.line.at(T, p)
        known = np.isfinite(m)
        product, slope = np.full(len(T), np.nan), np.full(len(T), np.nan)
        salt = self.line.salt
        saturated = State.of(System.of([salt]), T[known], p[known], m[known])
        # Nothing is needed above its window, and the slope only on its own branch.
        needed = known & (self.window[1] >= T)
        own = known & (low <= T) & (high >= T)
        stable = saturated[own[known]]
        weaker = stable.alone(salt, stable.molality * (1 - _SLOPE_STEP))
        product[needed], diluted = self._products(route, saturated[needed[known]], weaker)
        slope[own] = (product[own] - diluted) / _SLOPE_STEP
        own &= np.isfinite(product)
        if not own.any():
            return Anchor(T, *np.full((4, len(T)), np.nan))
        shift = np.interp(T, T[own], product[own])
        if isinstance(route, DefaultRoute):
            shift += _trend(T, T[own], product[own])
        # Where another solid is the stable one, this one can't be supersaturated on the line.
        least = np.where(self.window[1] >= T, product + _METASTABLE * np.maximum(coldest - T, 0), np.nan)
        shift = np.where(own, shift, np.fmax(shift, least))
        if isinstance(route, DefaultRoute):
            shift[
                self._unsound(
                    route, State.of(saturated.system, T, p, np.interp(T, T[known], m[known])), shift
                )
            ] = np.nan
        # Near a hydrate's own composition the slope vanishes, but its index is no surer for that.
        error = np.maximum(slope, salt.particles / 2) * spread / m / LN_10
        on_branch, on_line = (np.interp(T, T[at], m[at]) * salt.equivalents for at in (own, known))
        return Anchor(T, shift, np.interp(T, T[own], error[own]), on_branch, on_line)

    def _products(self, route: Route, *states: State) -> list[Array]:
        """At each set of states, in one call, since a call costs more than a state does."""
        joined = State.joined(states)
        found = route(joined, [self.mineral])[self.name] if len(joined) else np.empty(0)
        return np.split(found, np.cumsum([len(state) for state in states[:-1]]))

    def _unsound(self, route: DefaultRoute, line: State, shift: Array) -> Mask:
        """The temperatures at which the default activities can't judge this solid."""
        assert self.branch
        coarse = np.flatnonzero(self.window[1] >= line.T)[::_COARSE]
        at = line[coarse]
        weaker = State.of(at.system, at.T, at.p, np.outer(_DILUTIONS, at.molality))
        stronger = at.at_molality(_STRONGER * at.molality)
        below, on_line, above = self._products(route, weaker, at, stronger)
        # Extrapolated activities may turn back, and make a solution supersaturated short of the line.
        peak, falls = below.reshape(len(_DILUTIONS), -1).max(axis=0), above < on_line
        # Only near its own composition does a hydrate's index really fall.
        falls &= stronger.mole_ratio * self.mineral.waters < _NEAR_COMPOSITION
        turned = np.interp(line.T, at.T, (peak > shift[coarse]) | falls) > 0
        # Off its branch K is extrapolated, and that can't rest on extrapolated activities too.
        guessed = np.interp(line.T, at.T, route.covers(at, self.mineral)) < 1
        return turned | (guessed & (self.branch.coldest - _NODE_SPACING > line.T))


def _bilinear(table: Array, row: Array, column: Array) -> Array:
    """At fractional positions, held at the table's edges."""
    row, column = (
        np.clip(np.nan_to_num(x), 0, n - 1 - 1e-9) for x, n in zip((row, column), table.shape, strict=True)
    )
    i, j = row.astype(np.intp), column.astype(np.intp)
    near, far = (table[k, j] + (column - j) * (table[k, j + 1] - table[k, j]) for k in (i, i + 1))
    return near + (row - i) * (far - near)


def _trend(T: Array, known_T: Array, ln_k: Array) -> Array:
    """What van 't Hoff's equation adds beyond each end of the known temperatures."""
    added = np.zeros(len(T))
    for end, beyond in ((known_T[0], known_T[0] > T), (known_T[-1], known_T[-1] < T)):
        near = np.abs(known_T - end) <= _TREND_SPAN
        if near.sum() > 1:
            slope = np.polynomial.polynomial.polyfit(1 / known_T[near] - 1 / end, ln_k[near], 1)[1]
            added[beyond] = slope * (1 / T[beyond] - 1 / end)
    return added
