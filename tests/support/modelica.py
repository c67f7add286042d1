"""The Modelica Standard Library's own table reader, linked from the archives that OpenModelica ships."""

import ctypes
import os
import subprocess
from pathlib import Path

import pytest

# What a Modelica tool supplies to the library.
_TOOL = r"""
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
void ModelicaMessage(const char *text) {}
void ModelicaFormatMessage(const char *format, ...) {}
void ModelicaWarning(const char *text) { fputs(text, stderr); }
void ModelicaFormatWarning(const char *format, ...) { fputs(format, stderr); }
void ModelicaVFormatWarning(const char *format, va_list a) { vfprintf(stderr, format, a); }
void ModelicaError(const char *text) { fputs(text, stderr); exit(1); }
void ModelicaVFormatError(const char *format, va_list a) { vfprintf(stderr, format, a); exit(1); }
void ModelicaFormatError(const char *format, ...) {
    va_list a; va_start(a, format); ModelicaVFormatError(format, a);
}
int usertab(void) { return 1; }
"""
_LINEAR, _NO_EXTRAPOLATION = 1, 4


def build(folder):
    """BRINEDB_TEST_OPENMODELICA names an installation, such as conda-forge's `omcompiler`."""
    prefix = os.environ.get("BRINEDB_TEST_OPENMODELICA")
    if not prefix:
        pytest.skip("needs OpenModelica's table library")
    (folder / "tool.c").write_text(_TOOL)
    archives = [Path(prefix, f"lib/omc/libModelica{name}.a") for name in ("StandardTables", "IO", "MatIO")]
    archives.append(Path(prefix, "lib/omc/libzlib.a"))
    whole = ["-Wl,--whole-archive", archives[0], "-Wl,--no-whole-archive", *archives[1:]]
    link = ["cc", "-shared", "-fPIC", "-Wl,-z,muldefs", "-o", folder / "tables.so", folder / "tool.c", *whole]
    subprocess.run([*link, "-lm"], check=True)
    return ctypes.CDLL(str(folder / "tables.so"), mode=os.RTLD_LAZY)


def look_up(library, path, name, *point):
    """As CombiTable2Ds does, or with one coordinate CombiTable1Ds. A fault ends the process."""
    kind = f"ModelicaStandardTables_CombiTable{len(point)}D"
    init, get = getattr(library, f"{kind}_init2"), getattr(library, f"{kind}_getValue")
    init.restype, get.restype = ctypes.c_void_p, ctypes.c_double
    none = (ctypes.c_double * 1)(), ctypes.c_size_t(0), ctypes.c_size_t(0)
    columns = [(ctypes.c_int * 1)(2), ctypes.c_size_t(1)] if len(point) == 1 else []
    table = init(bytes(path), name.encode(), *none, *columns, _LINEAR, _NO_EXTRAPOLATION, 0)
    return get(ctypes.c_void_p(table), *[1] * (len(point) == 1), *map(ctypes.c_double, point))
