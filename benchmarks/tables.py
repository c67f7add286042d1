"""Reading users' tables: the cost of ten times the size, and the memory for a million rows.

    python benchmarks/tables.py [--rows 1000000]

No two rows share a number, which is the hard case for memory. The import is a fresh process.
"""

import argparse
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from thermoml_import import COMMAND, run

from brinedb.formats.tables import read_table

HEADER = "T/K\tp/MPa\tm NaCl (mol/kg)\tdensity (kg/m3)"
SALTS = ("KCl", "NaCl-KBr", "KCl-MgSO4", "LiCl")


def rows(count: int) -> Iterator[str]:
    draw = random.Random(1).uniform
    yield HEADER
    for _ in range(count):
        m = draw(0.1, 5)
        yield f"{draw(280, 360):.5f}\t{draw(1, 50):.5f}\t{m:.6f}\t{1000 + 35 * m:.5f}"


def columns(count: int) -> Iterator[str]:
    molalities = [6 * (n + 1) / count for n in range(count)]
    yield "NaCl density (kg/m3)"
    yield "\t".join(["T/K", *(f"m={m:.4f}" for m in molalities)])
    for T in range(280, 300):
        yield "\t".join([str(T), *(f"{1000 + 35 * m:.2f}" for m in molalities)])


def ragged(count: int) -> Iterator[str]:
    """Rows that trail off into any number of labels and numbers."""
    chance = random.Random(1)
    for n, line in enumerate(rows(count)):
        tail = (chance.choice([f"{chance.random():.4f}", "", *SALTS]) for _ in range(chance.randrange(20)))
        yield "\t".join([line, *tail]) if n else line


def subtitles(count: int) -> Iterator[str]:
    yield "m NaCl (mol/kg)\tdensity (kg/m3)"
    for n in range(count):
        yield from (f"T = {280 + n / 100:.2f} K", "1\t1036.2", "2\t1072.3")


def write(path: Path, lines: Iterator[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


def seconds(path: Path) -> float:
    start = time.process_time()
    read_table(path, solutes={})
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000, help="of the imported table; 0 for none")
    size = parser.parse_args().rows
    shapes: dict[Callable[[int], Iterator[str]], int] = {
        rows: 10_000,
        columns: 190,
        ragged: 1000,
        subtitles: 200,
    }
    with tempfile.TemporaryDirectory() as name:
        table, database = Path(name, "table.tsv"), Path(name, "table.db")
        for shape, count in shapes.items():
            seconds(write(table, shape(20)))  # fills the caches
            small, large = (seconds(write(table, shape(n))) for n in (count, 10 * count))
            print(f"{shape.__name__:10} {count:6,}: {small:.2f} s; ten times: {large / small:.1f} ×")
        if size:
            run(COMMAND, "--db", database, "init")
            cost = run(COMMAND, "--db", database, "import", write(table, rows(size)))
            print(f"import of {size:,} rows: {cost.cpu:.0f} s of CPU, {cost.megabytes:.0f} MB at most")


if __name__ == "__main__":
    main()
