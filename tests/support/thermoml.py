"""Small ThermoML documents, and archives of them. The measurements are made up."""

import io
import tarfile
import zipfile

COMPOUNDS = {
    "water": ("H2O", "H2O/h1H2"),
    "sodium chloride": ("ClNa", "ClH.Na/h1H;/q;+1/p-1"),
    "potassium chloride": ("ClK", "ClH.K/h1H;/q;+1/p-1"),
    "methanol": ("CH4O", "CH4O/c1-2/h2H,1H3"),
    "carbon dioxide": ("CO2", "CO2/c2-1-3"),
    "methane": ("CH4", "CH4/h1H4"),
    "ammonia": ("H3N", "H3N/h1H3"),
    "ethylene glycol": ("C2H6O2", "C2H6O2/c3-1-2-4/h3-4H,1-2H2"),
}
DENSITY = "Mass density, kg/m3"


def refer(name):
    return "" if name is None else f"<RegNum><nOrgNum>{list(COMPOUNDS).index(name) + 1}</nOrgNum></RegNum>"


def block(
    rows=((298.15, 1.0, 1036.2),),
    *,
    quantity=DENSITY,
    of=None,
    phase="Liquid",
    phases=(("Liquid", None),),
    solutes=("sodium chloride",),
    variables=(("Temperature, K", None), ("Molality, mol/kg", "sodium chloride")),
    in_property="<ePresentation>Direct value, X</ePresentation>",
    in_value="",
    in_variable="",
    in_variable_value="",
):
    """Each row holds the variables, then the value."""
    xml = "".join(f"<Component>{refer(name)}</Component>" for name in ("water", *solutes))
    xml += (
        f"<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><Group>"
        f"<ePropName>{quantity}</ePropName></Group></PropertyGroup>{refer(of)}</Property-MethodID>"
        f"<PropPhaseID><ePropPhase>{phase}</ePropPhase></PropPhaseID>{in_property}</Property>"
    )
    xml += "".join(f"<PhaseID><ePhase>{name}</ePhase>{refer(solid)}</PhaseID>" for name, solid in phases)
    for number, (name, compound) in enumerate(variables, 1):
        xml += (
            f"<Variable><nVarNumber>{number}</nVarNumber><VariableID><VariableType><eKind>{name}</eKind>"
            f"</VariableType>{refer(compound)}</VariableID>{in_variable}</Variable>"
        )
    for *state, value in rows:
        xml += "<NumValues>" + "".join(
            f"<VariableValue><nVarNumber>{number}</nVarNumber><nVarValue>{x}</nVarValue>"
            f"{in_variable_value}</VariableValue>"
            for number, x in enumerate(state, 1)
        )
        number = "" if value is None else f"<nPropValue>{value}</nPropValue>"
        xml += f"<PropertyValue><nPropNumber>1</nPropNumber>{number}{in_value}</PropertyValue></NumValues>"
    return f"<PureOrMixtureData>{xml}</PureOrMixtureData>"


def document(*blocks, doi="10.5555/Test.1", title="Brine", prolog=""):
    compounds = "".join(
        f"<Compound>{refer(name)}<sStandardInChI>InChI=1S/{inchi}</sStandardInChI>"
        f"<sCommonName>{name}</sCommonName><sFormulaMolec>{formula}</sFormulaMolec></Compound>"
        for name, (formula, inchi) in COMPOUNDS.items()
    )
    citation = (
        f"<sAuthor>Doe, J.[Jo]</sAuthor><yrPubYr>2001</yrPubYr><sTitle>{title}</sTitle><sDOI>{doi}</sDOI>"
    )
    return (
        f'{prolog}<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">'
        f"<Citation>{citation}</Citation>{compounds}{''.join(blocks or [block()])}</DataReport>"
    ).encode()


def tar_of(members, compression="gz"):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=f"w:{compression}") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def zip_of(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()
