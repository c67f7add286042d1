"""Made-up laboratories and a made-up equation, for a salt that no bundled source knows."""

import numpy as np
import pandas as pd

from brinedb.models.forms import ion_family

SALT = "CsClO3"
TEMPERATURES = (288.15, 298.15, 308.15, 318.15)
MOLALITIES = (0.1, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5)

_SEED = """
key = "{key}"
[[correlations]]
model = "{key}"
system = "{salt}"
property = "density"
form = "expression"
range = {{ temperature = [280, 360], composition = [0, 3] }}
accuracy = {{ percent = 0.05, note = "made up" }}
uses = {{ rho_w = "iapws-water:water:density" }}
coefficients = {{ a = 160, b = -6 }}
options.expression = "{expression}"
{more}
"""


def true_density(db, T, molality):
    return db.density("water", T=T) + 160 * molality - 6 * molality**2


def add_equation(db, folder, key="equation", expression="rho_w + a*m + b*m^2", more=""):
    (folder / key).mkdir()
    text = _SEED.format(key=key, salt=SALT, expression=expression, more=more)
    (folder / key / "source.toml").write_text(text)
    db.import_files(folder / key)


def table(db, *, offset=0.0, uncertainty=0.2, T=TEMPERATURES, molality=MOLALITIES, seed=0):
    """True densities with honest noise, and an error that grows from 0 in water to `offset` per cent."""
    T, molality = (axis.ravel() for axis in np.meshgrid(T, molality, indexing="ij"))
    noise = np.random.default_rng(seed).normal(0, (uncertainty or 0.2) / 2, len(T))
    density = true_density(db, T, molality) * (1 + offset / 100 * np.tanh(1.5 * molality)) + noise
    columns = {"T/K": T, "molality (mol/kg)": molality, "density (kg/m3)": density.round(2)}
    return pd.DataFrame(columns | ({"U(density) (kg/m3)": uncertainty} if uncertainty else {}))


def add_lab(db, key, frame=None, **options):
    frame = table(db, seed=list(key.encode()), **options) if frame is None else frame
    db.import_files(frame, system=SALT, source=key)


def kinds(db, system=SALT):
    """The open findings, as (kind, source)."""
    found = db.findings(system)
    return sorted(zip(found["kind"], found["source"], strict=True))


def withhold_prediction(monkeypatch, salt):
    """The recommended model predicts any salt, and would rightly dispute made-up densities."""
    model = ion_family.FORM.model
    monkeypatch.setattr(
        ion_family.FORM,
        "model",
        lambda family, property, system: None if system.key == salt else model(family, property, system),
    )
