import pytest
from phreeqc import Phreeqc

from brinedb import InputError
from tests.support.analyses import ions, read

TOTALS = {"Na+": "Na", "Ca+2": "Ca", "Cl-": "Cl", "SO4-2": "S(6)", "NO3-": "N(5)", "SiO2": "Si", "H3BO3": "B"}
INPUTS = [
    "SOLUTION 1\n Na 500\n Ca 20\n Cl 520\n S(6) 10",
    "TITLE sea\nSOLUTION 7 harbour\n -units ppm\n -temp 12\n Na 10768\n Ca 412.3\n S(+6) 2712\n"
    " Cl 15000 charge\n Si 4.28\n N(5) 2.9 gfw 62.0\n B 4.5",
    "solution\n units mg/L; density 1.02\n Na 9 g/L\n S 300 as S # a comment\n N(5) 20\n Cl 13800 \\\n"
    " charge",
    "SOLUTION 1\n units mmol/kgs\n pH 7\n pe 4\n water 2\n Na 990 charge\n Cl 1000\n Si 900 umol/kgs",
    "SOLUTION_SPREAD\n -units mg/kgw\nNumber\tNa\tS(6)\tCl\n\t\tas S\tcharge\n3\t2300\t320\t100",
]


def by_phreeqc(text):
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase("phreeqc.dat")
    failed = phreeqc.RunString(
        f"{text}\nSELECTED_OUTPUT\n -reset false\n -totals {' '.join(TOTALS.values())}\nEND\n"
    )
    assert not failed, phreeqc.GetErrorString()
    totals = [values[0] for values in phreeqc.GetSelectedOutput().values()]
    return {species: total for species, total in zip(TOTALS, totals, strict=True) if total}


@pytest.mark.parametrize("text", INPUTS)
def test_a_solution_has_the_molalities_that_phreeqc_gives_it(text):
    # PHREEQC counts the mass of a balancing ion as it was written, and not as it comes out.
    assert ions(read(text, "well.pqi")[0]) == pytest.approx(by_phreeqc(text), rel=2e-3)


def test_alkalinity_is_in_equivalents():
    lines = [
        "Alkalinity 2",
        "Alkalinity 122.04 mg/kgw as HCO3",
        "Alkalinity 100.09 mg/kgw",
        "Alkalinity 100.09 mg/kgw as CaCO3",
    ]
    wells = read("".join(f"SOLUTION {n}\n Na 2\n {line}\n" for n, line in enumerate(lines)))
    assert [ions(wells[n])["HCO3-"] for n in range(4)] == pytest.approx([2e-3] * 4, rel=1e-4)


def test_gases_are_counted_as_molecules():
    found = ions(read("SOLUTION 1\n Na 1\n Cl 1\n O(0) 0.4\n N(0) 1\n Mtg 2\n S(-2) 3")[0])
    assert [found[gas] for gas in ("O2", "N2", "CH4", "H2S")] == pytest.approx([2e-4, 5e-4, 2e-3, 3e-3])


def test_each_solution_is_a_sample_with_its_own_state_and_its_own_fault():
    wells = read(
        "SOLUTION 1 hot\n temp 80\n pressure 200\n Na 1\n Cl 1\nEQUILIBRIUM_PHASES\n Halite 0 10\nEND\n"
        "SOLUTION 2\n Na 1\n Cl one\nSOLUTION 3 rain\nREACTION\n Na 5\n"
    )
    assert wells.names == ["hot", "2", "rain"]
    assert wells.conditions["T"].values[[0, 2]] == pytest.approx([353.15, 298.15])
    assert wells.conditions["p"].values[0] == pytest.approx(200 * 101325)
    assert wells["3"].system.key == "water"
    assert "not EQUILIBRIUM_PHASES, REACTION" in " ".join(wells.notes)
    with pytest.raises(InputError, match="line 11: 'Cl one' needs a number"):
        wells["2"]


def test_a_table_that_speaks_of_a_solution_is_not_phreeqc():
    assert len(read("SOLUTION ANALYSIS\nNa,23,mg/L\nCl,35.5,mg/L\n")[0].system.solutes) == 1
