"""Prints, as Markdown, how rank limits, factors and shrinking compare with their peers. Linux only.

    OPENBLAS_NUM_THREADS=1 python3 bench/structures/compare.py BASELINE_PY DATA_FOLDER [SECTION...]

BASELINE_PY is a majorised penalty method with a function nearest(g, rank). DATA_FOLDER holds
ncm/ftse98.csv, hedge93.csv and usgs13.csv. qsdp comes from CLASSPATH, or else job/target/qsdp.jar.
Times are processor time, the fastest of several runs, and exclude reading. Those of qsdp are from a
warm JVM and include the checker.
"""

import argparse
import json
import os
import runpy
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from statsmodels.stats.correlation_tools import corr_nearest_factor

Array = NDArray[np.float64]
HERE = Path(__file__).resolve().parent
SECONDS_A_CASE = 0.4


class Result(NamedTuple):
    seconds: float
    distance: float = float("nan")
    status: str = ""
    memory: int = 0


Timer = Callable[[str, int, Array, float], Result]


@contextmanager
def qsdp() -> Iterator[Timer]:
    """One JVM, as a function of the task, its k, the matrix and the seconds to spend."""
    classes = os.environ.get("CLASSPATH", str(HERE.parents[1] / "job/target/qsdp.jar"))
    command = ["java", "-XX:+UseSerialGC", "-Xmn32m", "-cp", classes]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            [*command, str(HERE / "StructuredTiming.java")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as java,
    ):

        def timer(task: str, k: int, g: Array, seconds: float) -> Result:
            assert java.stdin and java.stdout
            file = Path(folder, "matrix")
            np.append(len(g), g[np.triu_indices(len(g))]).astype(">f8").tofile(file)
            print(task, k, seconds, file, file=java.stdin, flush=True)
            result = Result(**json.loads(java.stdout.readline()))
            if task != "eigen" and result.status not in ("optimal", "stationary"):
                sys.exit(f"{task} {k} ended as {result.status}.")
            return result

        for task in ("rank", "factors", "shrink", "plain"):
            timer(task, 5, noisy(100), SECONDS_A_CASE)
        yield timer


def peer(solve: Callable[[], Array], g: Array) -> Result:
    times: list[float] = []
    while sum(times) < SECONDS_A_CASE:
        start = time.process_time()
        x = solve()
        times.append(time.process_time() - start)
    return Result(min(times), float(np.linalg.norm(x - g)))


def decaying(n: int) -> Array:
    apart = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    return np.asarray(0.5 + 0.5 * np.exp(-0.05 * apart))


def noisy(n: int) -> Array:
    """A year of daily returns with a market and 30 smaller factors, correlated to two decimals."""
    random = np.random.default_rng(n)
    loadings = np.hstack([random.uniform(0.3, 1, (n, 1)), random.normal(0, 0.15, (n, 30))])
    returns = loadings @ random.normal(size=(31, 252)) + random.normal(size=(n, 252))
    return np.asarray(np.corrcoef(returns).round(2))


def real(folder: Path, name: str) -> Array:
    file = folder / "ncm" / f"{name}.csv"
    labels = 0 if file.read_text().startswith(",") else None
    return np.asarray(pd.read_csv(file, header=labels, index_col=labels), dtype=float)


def header(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def beside(
    title: str,
    task: str,
    cases: list[tuple[str, Array, tuple[int, ...]]],
    solve: Callable[[Array, int], Array],
) -> None:
    header(
        title,
        "Input",
        "k",
        "qsdp (s)",
        "Peer (s)",
        "Ratio",
        "Status",
        "Distance",
        "Peer's",
    )
    ratios, larger = [], 0
    with qsdp() as timer:
        for name, g, ks in cases:
            for k in ks:
                ours, theirs = (
                    timer(task, k, g, SECONDS_A_CASE),
                    peer(partial(solve, g, k), g),
                )
                ratios.append(ours.seconds / theirs.seconds)
                larger += ours.distance > theirs.distance * (1 + 1e-9)
                distances = (f"{result.distance:.8g}" for result in (ours, theirs))
                row(
                    name,
                    k,
                    ours.seconds,
                    theirs.seconds,
                    ratios[-1],
                    ours.status,
                    *distances,
                )
    mean = statistics.geometric_mean(ratios)
    print(f"\nGeometric mean {mean:.3f}. The distance is larger in {larger} of {len(ratios)}.")


def rank(arguments: argparse.Namespace) -> None:
    sys.path.insert(0, str(arguments.baseline.parent))
    nearest = runpy.run_path(str(arguments.baseline))["nearest"]
    cases = [("decaying, n = 500", decaying(500), arguments.ranks)]
    for name in ("ftse98", "hedge93", "usgs13"):
        cases.append((name, real(arguments.data, name), (2, 3, 5, 10, 20)))
    beside("Rank, beside the penalty method", "rank", cases, lambda g, k: nearest(g, k)[0])


def factors(arguments: argparse.Namespace) -> None:
    def solve(g: Array, k: int) -> Array:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return np.asarray(corr_nearest_factor(g, k).corr.to_matrix())

    cases: list[tuple[str, Array, tuple[int, ...]]] = [
        (name, real(arguments.data, name), (1, 5)) for name in ("ftse98", "hedge93", "usgs13")
    ]
    cases.append(("decaying, n = 500", decaying(500), (2, 10)))
    beside("Factors, beside corr_nearest_factor", "factors", cases, solve)


def shrink(_: argparse.Namespace) -> None:
    header("Shrinking", "n", "Target", "qsdp (s)", "dsyevd (s)", "Ratio")
    with qsdp() as timer:
        for n in (200, 500, 1000):
            g = noisy(n)
            g[-1, -2] = g[-2, -1] = -0.9
            unit = timer("eigen", 0, g, SECONDS_A_CASE).seconds
            for target, task, kept in (
                ("identity", "shrink", 0),
                ("a block of 50 kept", "shrink", 50),
                ("a share of every entry kept", "shrink-shares", 0),
            ):
                seconds = timer(task, kept, g, 2 * SECONDS_A_CASE).seconds
                row(n, target, seconds, unit, seconds / unit)


def large(arguments: argparse.Namespace) -> None:
    n = arguments.order
    header(
        f"n = {n}",
        "Repair",
        "Seconds",
        "Status",
        "Rise in resident memory (n² doubles)",
    )
    for name, task in (("20 factors", "factors"), ("plain", "plain")):
        with qsdp() as timer:
            result = timer(task, 20, noisy(n), 0)
        row(name, result.seconds, result.status, result.memory / 8 / n**2)


def main() -> None:
    sections = {section.__name__: section for section in (rank, factors, shrink, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(sections)}; default: all")
    parser.add_argument("--ranks", type=int, nargs="*", default=(2, 5, 10, 20, 50, 125))
    parser.add_argument("--order", type=int, default=3000, help="n in the section large")
    arguments = parser.parse_args()
    for name in arguments.sections or sections:
        sections[name](arguments)


if __name__ == "__main__":
    main()
