"""BibTeX entries, and a survey as a LaTeX table that cites them."""

import hashlib
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from brinedb.chemistry.records import Source

if TYPE_CHECKING:
    import pandas as pd

Row = dict[Any, Any]

# NIST files some methods under a code, with its own weights after a colon. These names are the ThermoML
# schema's, model-matched to the codes.
_METHOD_CODES = {
    "CAPTUB": "Capillary tube (Ostwald; Ubbelohde) method",
    "CCELL": "Closed cell (Static) method",
    "EBULLIO": "Ebulliometric method",
    "HOTW": "Hot wire method",
    "ISOPIE": "Isopiestic method",
    "LVPAI": "Linear variable-path acoustic interferometer",
    "OTHER": "",
    "PYCNOM": "Pycnometric method",
    "TITR": "Titration method",
    "VIBTUB": "Vibrating tube method",
    "VISOBS": "Visual observation",
}
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma "
    "tau upsilon varphi chi psi omega"
)
_MATH = {chr(0x3B1 + n): f"\\{name}" for n, name in enumerate(_GREEK.split()) if name != "-"}
_MATH |= {"Δ": r"\Delta", "Σ": r"\Sigma", "Φ": r"\Phi", "Ω": r"\Omega", "ϕ": r"\phi", "µ": r"\mu"}
_MATH |= {"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "⋅": r"\cdot", "−": "-", "<": "<", ">": ">", "|": "|"}
_MATH |= {sign: f"_{{{n}}}" for n, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_MATH |= {sign: f"^{{{plain}}}" for sign, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)}
_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_"}
    # BibTeX counts even escaped braces, so a lone one would end its field.
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {sign: f"${command}$" for sign, command in _MATH.items()}
)
_HEADINGS = (
    "System",
    "Work",
    "Method",
    "Properties",
    "Uncertainty",
    "$T$/K",
    "$p$/MPa",
    "$m$/(mol kg$^{-1}$)",
)


def _method(stored: str) -> str:
    code = stored.partition(":")[0]
    return stored.partition(":sMethod:")[2] or _METHOD_CODES.get(code, re.sub(r":+UFactor:.*", "", stored))


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands, on one line."""
    printable = "".join(sign if sign.isprintable() else " " for sign in unicodedata.normalize("NFC", text))
    return " ".join(printable.split()).translate(_ESCAPES)


def _source_key(key: str) -> str:
    # A parenthesis can end an entry; no source key has a colon, so no two keys become one.
    return key.replace("(", ":l").replace(")", ":r")


def _name(author: str) -> str:
    """Braces keep BibTeX from splitting an organisation's name, or an odd one."""
    plain = author.count(",") == 1 and not re.search(r"\band\b", author, re.IGNORECASE)
    return escape(author) if plain else f"{{{escape(author)}}}"


def _entry(kind: str, key: str, **fields: object) -> str:
    lines = [f"  {name} = {{{value}}},\n" for name, value in fields.items() if value]
    return f"@{kind}{{{key},\n{''.join(lines)}}}\n"


def source_bibtex(source: Source) -> str:
    return _entry(
        "article" if source.journal else "misc",
        _source_key(source.key),
        author=" and ".join(map(_name, source.authors)),
        # The inner braces keep a style from putting formulas in lower case.
        title=f"{{{escape(source.title or source.key)}}}",
        journal=escape(source.journal or ""),
        year=source.year,
        volume=escape(source.volume or ""),
        pages=escape(re.sub(r"\s*[-–]+\s*", "--", source.pages or "")),
        # Styles read a DOI verbatim.
        doi=re.sub(r"[{}\\\s]", lambda sign: f"%{ord(sign[0]):02X}", source.doi or ""),
    )


def _rows(survey: "pd.DataFrame") -> list[Row]:
    return survey.astype(object).where(survey.notna(), None).to_dict("records")


def _row_key(row: Row) -> str:
    if row["origin"] == "dataset":
        return _source_key(row["source"])
    author = re.sub(r"[^a-z]", "", unicodedata.normalize("NFKD", row["author"]).lower())
    # The same key whatever the filter, and another for an author's second work of the year.
    mark = hashlib.sha256(f"{row['author']} {row['reference'] or row['source']}".encode()).hexdigest()[:4]
    return f"{author}{row['year'] or ''}-{mark}"


def survey_bibtex(survey: "pd.DataFrame", find_source: Callable[[str], Source]) -> str:
    """One entry for each work. One known only from a literature table has its reference as a note."""
    entries = {}
    for row in _rows(survey):
        key = _row_key(row)
        if key in entries:
            continue
        if row["origin"] == "dataset":
            entries[key] = source_bibtex(find_source(row["source"]))
        else:
            note = row["reference"] or f"As listed in: {find_source(row['source']).citation()}"
            entries[key] = _entry(
                "misc", key, author=_name(row["author"]), year=row["year"], note=escape(note)
            )
    return "\n".join(entries.values())


def _range(row: Row, name: str, scale: float = 1.0, digits: int = 4) -> str:
    ends = [
        "" if end is None else f"{end / scale:.{digits}g}" for end in (row[f"{name}_min"], row[f"{name}_max"])
    ]
    return ends[0] if ends[0] == ends[1] else "--".join(ends)


def _uncertainty(row: Row) -> str:
    if row["uncertainty_percent"] is not None:
        return f"{row['uncertainty_percent']:.3g} %"
    if row["uncertainty_absolute"] is not None:
        return f"{row['uncertainty_absolute']:.3g} {row['uncertainty_unit'] or ''}"
    return row["uncertainty_printed"] or ""


def survey_latex(survey: "pd.DataFrame") -> str:
    """A `tabular` that needs no package. Its \\cite keys are those of `survey_bibtex`."""
    lines = [r"\begin{tabular}{lllllccc}", r"\hline", " & ".join(_HEADINGS) + r" \\", r"\hline"]
    for row in _rows(survey):
        work = f"{row['author']} ({row['year']})" if row["year"] else row["author"]
        cells = (
            re.sub(r"(?<=[A-Za-z)])\d+", r"$_{\g<0>}$", escape(row["system"])),
            f"{escape(work)}~\\cite{{{_row_key(row)}}}",
            escape(_method(row["method"] or "")),
            escape((row["properties"] or "").replace("_", " ").replace(";", ",")),
            escape(_uncertainty(row)),
            _range(row, "temperature", digits=5),
            _range(row, "pressure", 1e6),
            _range(row, "molality"),
        )
        # After \\, a bracket or a star would be read as its option.
        lines.append(re.sub(r"^[\[*]", r"{\g<0>}", " & ".join(cells)) + r" \\")
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def source_label(source: Mapping[str, Any]) -> str:
    """From a row of `sources`: the first author and the year, or else the key."""
    surname = (source["authors"] or "").partition(";")[0].partition(",")[0].strip()
    return f"{surname} {source['year']}" if surname and source["year"] else source["key"]
