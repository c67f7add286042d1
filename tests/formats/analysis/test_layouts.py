import io
import json

import openpyxl
import pandas as pd
import pytest

from brinedb import Brine, InputError, analyses
from brinedb.formats.analysis import read_analyses
from tests.support.analyses import assert_same, read

IONS = {"Na": 38400, "Ca": 54000, "Cl": 155000, "SO4": 120.5}
LONG = "ion,value,unit\nNa,38400,mg/L\nCa,54000,mg/L\nCl,155000,mg/L\nSO4,120.5,mg/L\n"
ONE_SAMPLE = {
    "long.csv": LONG,
    "bom.csv": "\ufeff" + LONG.replace("\n", "\r\n"),
    "mixed-units.csv": LONG.replace("38400,mg/L", "38.4,g/L").replace("120.5,mg/L", "120500,µg/L"),
    "titled.csv": "Brine report\nWell,7731\n\nAnalyte,Result (mg/L),LOD\npH,6.1,\nCations\n"
    "Sodium (Na),38400,5\nCalcium total,54000,2\nAnions\nChloride,155000,1\nSulfate,120.5,1\nTDS,247000,10\n",
    "german.csv": "Ion;Wert;Einheit\nNatrium;38.400;mg/l\nCalcium;54.000;mg/l\nChlorid;155.000;mg/l\n"
    "Sulfat;120,5;mg/l\n",
    "pruefbericht.csv": "Prüfbericht 24-118\nProbe;Sole 3\nParameter;Einheit;Messwert;Grenzwert;Verfahren\n"
    "pH-Wert;;6,1;9,5;DIN EN ISO 10523\nLeitfähigkeit (25 °C);µS/cm;201000;2790;DIN EN 27888\n"
    "Natrium (Na);mg/l;38400;200;DIN EN ISO 11885\nCalcium, gelöst;mg/l;54000;;DIN EN ISO 11885\n"
    "Chlorid (Cl);mg/l;155000;250;DIN EN ISO 10304\nSulfat;mg/l;120,5;250;DIN EN ISO 10304\n"
    "Nitrat;mg/l;< 0,5;50;DIN EN ISO 10304\nGesamthärte;°dH;7550;;berechnet\n",
    "french.csv": "Paramètre;Résultat;Unité\nSodium;38 400;mg/L\nCalcium;54 000;mg/L\n"
    "Chlorures;155 000;mg/L\n"
    "Sulfates;120,5;mg/L\n",
    "thousands.csv": 'ion,mg/L\nNa,"38,400"\nCa,"54,000"\nCl,"155,000"\nSO4,120.5\n',
    "two-units.csv": "ion,mg/L,meq/L\nNa,38400,1670\nCa,54000,2695\nCl,155000,4372\nSO4,120.5,2.5\n",
    "shares.csv": "ion,mg/L,meq/L,meq %\nNa,38400,1670,38\nCa,54000,2695,62\nCl,155000,4372,99\n"
    "SO4,120.5,2.5,1\n",
    "footnote.csv": "Na,38400\nCa,54000\nCl,155000\nSO4,120.5\nAll results in mg/L\n",
    "sections.csv": "Cations (g/L)\nNa,38.4\nCa,54\nAnions (mg/L)\nCl,155000\nSO4,120.5\n",
    "symbols.csv": "No,Name,Symbol,Molar mass,mg/L\n1,Sodium,Na+,22.99,38400\n2,Calcium,Ca++,40.08,54000\n"
    "3,Chloride,Cl-,35.45,155000\n4,Sulfate,SO4--,96.06,120.5\n",
    "side-by-side.csv": "Cations,g/L,Anions,mg/L\nSodium,38.4,Chloride,155000\nCalcium,54,Sulfate,120.5\n",
    "three-lists.csv": "Cations,mg/L,meq/L,,Anions,mg/L,meq/L,,Other,\n"
    "Na,38400,1670,,Cl,155000,4372,,pH,6.1\n"
    "Ca,54000,2695,,SO4,120.5,2.5\nTotal,92400,4365,,Total,155120,4374\n",
    "deliverable.csv": "Analyte,CAS,Result,Qual,RL,Dilution,Units,Analyzed\n"
    "Sodium,7440-23-5,38400,D,500,1000,mg/L,1/2/24\n"
    "Calcium,7440-70-2,54000,B,500,1000,mg/L,1/2/24\nBarium,7440-39-3,500,U,500,1000,mg/L,1/2/24\n"
    "Chloride,16887-00-6,155000,,100,5000,mg/L,1/3/24\nSulfate,14808-79-8,120.5,J,200,100,mg/L,1/3/24\n",
    "wide.tsv": "Sample\tNa+ (mg/L)\tCa2+ [mg/L]\tCl_mg_L\tSO4, mg/L\tpH\n"
    "A1\t38400\t54000\t155000\t120.5\t6\n",
    "unit-row.csv": "Na,Ca,Cl,SO4\nmg/L,mg/L,mg/L,mg/L\n38400,54000,155000,120.5\n",
    "plain.txt": "Well 7\nNa: 38400 mg/L\nCa 2+ = 54000 mg/L\nChloride ion   155000 mg/L\nSO4 120.5 mg/L\n",
    "commas.txt": "Na: 38,400 mg/L\nCa: 54,000 mg/L\nCl: 155,000 mg/L\nSO4: 120.5 mg/L\n",
    "one-line.txt": "Na=38400 mg/L, Ca=54000 mg/L, Cl=155000 mg/L, SO4=120.5 mg/L",
    "nested.json": '{"unit": "mg/L", "ions": {"Na": 38400, "Ca": 54000, "Cl": 155000, "SO4": 120.5}}',
    "records.json": '[{"ion": "Na", "value": 38.4, "unit": "g/L"}, {"Ca": "54000 mg/L", "Cl": "155000 mg/L"},'
    ' {"SO4": {"value": 120.5, "unit": "mg/L"}}]',
    "flat.toml": 'name = "Well 7"\nunit = "mg/L"\nNa = 38400\nCa = 54000\nCl = 155000\nSO4 = 120.5\n',
}

WELLS = {"A": {"Na": 21000, "Ca": 1500, "Cl": 35000}, "B": {"Na": 52000, "Ca": 5100, "Cl": 89200}}
BRINES = [Brine(ions) for ions in WELLS.values()]
ENTRIES = [(well, ion, amount) for well, ions in WELLS.items() for ion, amount in ions.items()]
NAMES = {"Na": "Sodium", "Ca": "Calcium", "Cl": "Chloride"}
ROWS = "A,21000,1500,35000\nB,52000,5100,89200\n"
COLUMNS = "Na,mg/L,21000,52000\nCa,mg/L,1500,5100\nCl,mg/L,35000,89200\n"
TWO_SAMPLES = {
    "rows.csv": "Sample,Na (mg/L),Ca (mg/L),Cl (mg/L)\n" + ROWS,
    "r-names.csv": "Sample,Na.mg.L,Ca_mgL,Cl..mg.L.\n" + ROWS,
    "titled.csv": "Produced waters of the north field\nUnits: mg/L\n\nSample,Na,Ca,Cl\n"
    + ROWS
    + "\n* see the text\n",
    "comment-header.csv": "# in mg/L\n#Sample,Na,Ca,Cl\n" + ROWS,
    "limits-row.csv": "Sample,Na,Ca,Cl\nUnits,mg/L,mg/L,mg/L\nDetection limit,1,1,2\n" + ROWS,
    "summed.csv": "```\nSAMPLE,DEPTH (M),NA (MG/L),CA (MG/L),CL (MG/L)\nA,900,21000,1500,35000\n"
    "B,950,52000,5100,89200\nTotal,,73000,6600,124200\n```\n",
    "groups.csv": ",Cations (g/L),,Anions (mg/L)\nSample,Na,Ca,Cl\nA,21,1.5,35000\nB,52,5.1,89200\n",
    "unit-each-row.csv": "Well,Units,Na,Ca,Cl\nA,mg/L,21000,1500,35000\nB,g/L,52,5.1,89.2\n",
    "unit-each-ion.csv": "Well,Na,Na unit,Ca,Ca unit,Cl,Cl unit\nA,21,g/L,1500,mg/L,35,g/L\n"
    "B,52000,mg/L,5.1,g/L,89.2,g/L\n",
    "two-units.csv": "Well,Na (mg/L),Ca (mg/L),Cl (mg/L),Na (meq/L),Ca (meq/L),Cl (meq/L),Na/Cl,Na%\n"
    "A,21000,1500,35000,913,75,987,0.93,92\nB,52000,5100,89200,2262,254,2516,0.9,90\n",
    "fractions.csv": "Site,Units,Na_tot,Na_diss,Ca_tot,Ca_diss,Cl\nA,mg/L,25000,21000,1500,,35000\n"
    "B,mg/L,52000,,7000,5100,89200\n",
    "flags-after.csv": "Well,Unit,Na,Q,Ca,Q,Ba,Q,Cl,Q\nA,mg/L,21000,,1500,J,900,U,35000,\n"
    "B,mg/L,52000,,5100,,900,U,89200,\n",
    "signs-before.csv": "Well,Unit,,Na,,Ba,,Ca,,Cl\nA,mg/L,,21000,<,900,,1500,,35000\n"
    "B,mg/L,,52000,<,900,,5100,,89200\n",
    "two-headers.csv": "Sample,Na (mg/L),Ca (mg/L),Cl (mg/L)\nA,21000,1500,35000\n\n"
    "Sample,Cl (g/L),Na (g/L),Ca (g/L)\nB,89.2,52,5.1\n",
    "aligned.txt": "All in mg/L\nSample   Na      Ca     Cl\nA        21000   1500   35000\n"
    "B        52000   5100   89200\n",
    "columns.csv": "Parameter,Unit,A,B\nDepth,m,1200,1850\npH,,6.1,5.9\n" + COLUMNS,
    "columns-named-above.csv": "Sample ID,,A,B\nDate,,2024-01-02,2024-01-03\nAnalyte,Units,Result,Result\n"
    + COLUMNS,
    "columns-no-heading.csv": ",,A,B\n" + COLUMNS,
    "columns-flagged.csv": "Analyte,Units,LOR,A,Q,B,Q\nNa,mg/L,1,21000,,52000,\nCa,mg/L,1,1500,J,5100,\n"
    "Ba,mg/L,900,900,U,900,U\nCl,mg/L,1,35000,,89200,\n",
    "columns.txt": "mg/L    A        B\nNa      21000    52000\nCa      1500     5100\n"
    "Cl      35000    89200\n",
    "stacked.csv": "Sample,Analyte,Result,Unit\n"
    + "".join(f"{w},{i},{a},mg/L\n" for w, i, a in sorted(ENTRIES, key=lambda e: e[1])),
    "stacked-once.csv": "Well,Ion,mg/L\nA,Na,21000\n,Ca,1500\n,Cl,35000\nB,Na,52000\n,Ca,5100\n,Cl,89200\n",
    "portal.csv": "OrganizationIdentifier,ActivityIdentifier,ActivityMediaName,ResultDetectionConditionText,"
    "CharacteristicName,ResultSampleFractionText,ResultMeasureValue,ResultMeasure/MeasureUnitCode,"
    "MeasureQualifierCode,ResultStatusIdentifier,USGSPCode,DetectionQuantitationLimitMeasure/MeasureValue,"
    "DetectionQuantitationLimitMeasure/MeasureUnitCode\n"
    + "".join(
        f"Org,{w},Water,,{NAMES[i]},Dissolved,{a},mg/l,,Accepted,00930,0.2,ug/l\n" for w, i, a in ENTRIES
    )
    + "Org,A,Water,,Calcium,Total,1900,mg/l,,Accepted,00916,,\n"
    "Org,A,Water,Not Detected,Barium,Dissolved,,,,Accepted,01005,5,ug/l\n"
    "Org,B,Water,,Iron,Bed Sediment,41000,mg/kg,,Accepted,01170,,\n"
    "Org,B,Water,,Sodium adsorption ratio,,140,None,,Accepted,00931,,\n"
    'Org,B,Water,,"Sodium, percent total cations",,90,%,,Accepted,00932,,\n'
    "Org,B,Water,,Bromide,Dissolved,900,mg/l,,Rejected,71870,,\n"
    "Org,B,Water,,Total dissolved solids,Dissolved,199,tons/ac ft,,Accepted,70303,,\n",
    "coded.rdb": "# Parameters:\n#  P00915  - Calcium, water, filtered, milligrams per liter\n"
    "#  P00930  - Sodium, water, filtered, milligrams per liter\n"
    "#  P00940  - Chloride, water, filtered, milligrams per liter\n"
    "#  P01005  - Barium, water, filtered, micrograms per liter\n"
    "agency_cd\tsite_no\tp00915\tp00930\tp00940\tr01005\tp01005\n"
    "5s\t15s\t12s\t12s\t12s\t1s\t12s\nUSGS\tA\t1500\t21000\t35000\t<\t900000\n"
    "USGS\tB\t5100\t52000\t89200\t\t\n",
    "records.json": json.dumps([{"sample": well, "unit": "mg/L", **ions} for well, ions in WELLS.items()]),
    "named.json": json.dumps({"unit": "mg/L", "wells": WELLS}),
    "stacked.json": json.dumps([{"sample": w, "ion": i, "value": a, "unit": "mg/L"} for w, i, a in ENTRIES]),
}


@pytest.mark.parametrize("name", ONE_SAMPLE)
def test_every_layout_of_one_sample_gives_the_same_brine(name):
    assert_same(read(ONE_SAMPLE[name], name), [Brine(IONS)])


@pytest.mark.parametrize("name", TWO_SAMPLES)
def test_every_layout_of_several_samples_gives_the_same_brines(name):
    wells = read(TWO_SAMPLES[name], name)
    assert_same(wells, BRINES)
    assert wells.names == ["A", "B"]


def test_pasted_text_needs_no_file():
    assert_same(read_analyses("Na\t21000\nCa\t1500\nCl\t35000", unit="mg/L"), BRINES[:1])


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Report 12"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def test_a_workbook_is_read_from_the_sheet_with_the_ions(tmp_path):
    (tmp_path / "well.xlsx").write_bytes(workbook(Results=IONS.items()))
    assert analyses(tmp_path / "well.xlsx", unit="mg/L")[0] == Brine(IONS)


def test_one_of_several_sheets_must_be_named():
    data = workbook(**{well: ions.items() for well, ions in WELLS.items()})
    with pytest.raises(InputError, match=r"'A', 'B' all list ions.*--sheet"):
        read_analyses(data, unit="mg/L")
    assert_same(read_analyses(data, unit="mg/L", sheet="b"), BRINES[1:])


def test_a_formula_with_no_saved_value_is_not_an_empty_cell():
    data = workbook(Wells=[["Na", "Ca", "Cl"], [21000, "=750*2", 35000], [52000, 5100, 89200]])
    problems = read_analyses(data, unit="mg/L").problems
    assert "B2" in problems[0] and problems[1] is None


@pytest.mark.parametrize("turned", [False, True])
def test_a_data_frame_has_its_samples_in_rows_or_in_columns(turned):
    frame = pd.DataFrame(WELLS)
    wells = analyses(frame if turned else frame.T, unit="mg/L")
    assert_same(wells, BRINES)
    assert wells.names == ["A", "B"]


def test_every_row_of_a_data_frame_keeps_its_place():
    frame = pd.DataFrame([{}, WELLS["A"], {}, WELLS["B"], {}])
    wells = analyses(frame, unit="mg/L")
    assert [problem is None for problem in wells.problems] == [False, True, False, True, False]
    assert wells[3] == BRINES[1]


def test_a_sample_is_picked_by_any_of_its_names_or_by_number():
    wells = read("Well,Lab id,Na,Ca,Cl\nW,17,21000,1500,35000\nW,18,52000,5100,89200\n", unit="mg/L")
    assert wells["18"] == wells["#2"] == wells[-1] == BRINES[1]
    with pytest.raises(InputError, match=r"2 samples are named 'W'.*#1, #2"):
        wells["W"]
    with pytest.raises(InputError, match="No sample is named 'X'"):
        wells["X"]
