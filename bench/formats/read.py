"""Prints, as Markdown, how fast files are read, and how that grows with their matrices.

    python3 bench/formats/read.py [--solve]

qsdp comes from CLASSPATH, or else job/target/qsdp.jar. Times are processor time on one thread, the
fastest of several rounds in a warm process. Those of qsdp run from the file to the finished
problem, and those of the libraries from the file to a table of columns. With --solve, whole runs
of `submit.sh solve` are timed too, by the clock.
"""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

os.environ["POLARS_MAX_THREADS"] = "1"

import numpy as np
import pandas as pd
import polars as pl
from pyarrow import csv

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
ROUNDS = 5
COUNTS = (10_000, 100_000)
LABELS = ["north", "south", "east", "west"]

LIBRARIES: dict[str, Callable[[Path], object]] = {
    "pyarrow": lambda file: csv.read_csv(file, csv.ReadOptions(use_threads=False)),
    "Polars": pl.read_csv,
    "pandas, round_trip": lambda file: pd.read_csv(file, float_precision="round_trip"),
}


def qsdp_seconds(files: list[Path], rounds: int) -> list[float]:
    jar = os.environ.get("CLASSPATH", str(ROOT / "job/target/qsdp.jar"))
    command = ["java", "-Xmx1g", "-XX:+UseSerialGC", "-cp", jar, str(HERE / "ReadTiming.java")]
    printed = subprocess.check_output([*command, str(rounds), *map(str, files)], text=True)
    return [float(line.split()[1]) for line in printed.splitlines()]


def library_seconds(read: Callable[[Path], object], file: Path, rounds: int) -> float:
    def once() -> float:
        start = time.process_time()
        read(file)
        return time.process_time() - start

    return min(once() for _ in range(rounds))


def solve_seconds(file: Path) -> float:
    start = time.perf_counter()
    command = [str(ROOT / "submit.sh"), "solve", str(file), "--output", f"{file}.out"]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def square_files(folder: Path) -> None:
    print("| Full-precision CSV | qsdp | " + " | ".join(LIBRARIES) + " |")
    print("|---" * (2 + len(LIBRARIES)) + "|")
    for n, rounds in ((100, 100 * ROUNDS), (1500, ROUNDS)):
        matrix = np.corrcoef(np.random.default_rng(1).standard_normal((n, 250)))
        file = folder / f"{n}.csv"
        pl.DataFrame(matrix).write_csv(file)
        times = qsdp_seconds([file], rounds)
        times += [library_seconds(read, file, ROUNDS) for read in LIBRARIES.values()]
        print(f"| n = {n} | " + " | ".join(f"{1000 * each:.1f} ms" for each in times) + " |")


def long_files(folder: Path, count: int) -> dict[str, Path]:
    lower = np.tril(np.random.default_rng(1).uniform(-0.9, 0.9, (count, 4, 4)), -1)
    batch = lower + lower.transpose(0, 2, 1) + np.eye(4)
    ids = np.arange(count)
    i, j = np.triu_indices(4, 1)
    pairs = pl.DataFrame(
        {
            "id": ids.repeat(len(i)),
            "a": np.tile(np.take(LABELS, i), count),
            "b": np.tile(np.take(LABELS, j), count),
            "corr": batch[:, i, j].ravel(),
        }
    )
    keys = pl.DataFrame({"id": ids.repeat(4), "label": LABELS * count})
    files = {name: folder / f"{count}-{name}" for name in ("pairs.csv", "stack.csv", "batch.npy")}
    pairs.write_csv(files["pairs.csv"])
    keys.hstack(pl.DataFrame(batch.reshape(-1, 4), LABELS)).write_csv(files["stack.csv"])
    np.save(files["batch.npy"], batch)
    return files


def scaling(folder: Path, solve: bool) -> None:
    few, many = (long_files(folder, count) for count in COUNTS)
    times = qsdp_seconds([files[name] for name in few for files in (few, many)], 3)
    rows = {f"Reading {name}": times[2 * k : 2 * k + 2] for k, name in enumerate(few)}
    if solve:
        rows["`solve` on pairs.csv"] = [solve_seconds(files["pairs.csv"]) for files in (few, many)]
    print(f"\n| Matrices of order 4 | {COUNTS[0]:,} | {COUNTS[1]:,} | Ratio |\n|---|---|---|---|")
    for name, (short, long) in rows.items():
        print(f"| {name} | {short:.3f} s | {long:.3f} s | {long / short:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solve", action="store_true")
    solve = parser.parse_args().solve
    with tempfile.TemporaryDirectory() as folder:
        square_files(Path(folder))
        scaling(Path(folder), solve)


if __name__ == "__main__":
    main()
