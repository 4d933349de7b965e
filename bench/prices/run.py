#!/usr/bin/env python3
"""Times the estimators of `repair` beside NumPy and pandas on one thread, and compares them.

With --night it times the parts of a night that are not solves. Build the jar first.
"""

import argparse
import os
import subprocess
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy reads it on import.

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parents[2]
ASSETS = 3000
DAYS = 252
MIN_OVERLAP = 20

# pandas needs minutes for Spearman with scattered gaps, and an hour for Kendall. It works pair by
# pair, so there it is timed on the first so many assets and scaled by the number of pairs.
PANDAS_ASSETS = {"spearman": 600, "kendall": 60}


def histories() -> dict[str, Array]:
    """Returns with a market factor and fat tails, under three kinds of gaps."""
    random = np.random.default_rng(1)
    full = 0.007 * (random.standard_t(4, (DAYS, 1)) + random.standard_t(4, (DAYS, ASSETS)))
    day = np.arange(DAYS)[:, None]
    fate, when = random.integers(10, size=ASSETS), random.integers(25, DAYS - 25, size=ASSETS)
    late, gone = (fate == 0) & (day < when), (fate == 1) & (day >= when)
    suspended = (fate == 2) & (day >= when) & (day < when + 15)
    return {
        "none": full,
        "listings": np.where(late | gone | suspended, np.nan, full),
        "scattered": np.where(random.random(full.shape) < 0.05, np.nan, full),
    }


def java(*arguments: object) -> list[float]:
    """Runs Timings.java, and gives the times that it prints."""
    spark = subprocess.check_output([ROOT / "job/spark/home.sh", ""], text=True).strip()
    jars = f"{ROOT}/job/target/qsdp.jar:{spark}/jars/*"
    program = [
        "java",
        "-XX:+UseSerialGC",
        "-Xms1g",
        "-cp",
        jars,
        ROOT / "bench/prices/Timings.java",
    ]
    printed = subprocess.check_output([*map(str, program), *map(str, arguments)], text=True)
    return [float(line) for line in printed.split()]


def fastest(task: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(task, number=1, repeat=repeats))


def numpy_products(returns: Array) -> float:
    """The four products of a pairwise Pearson estimate, and nothing else."""
    seen, filled = np.isfinite(returns).astype(float), np.nan_to_num(returns)
    squared = filled * filled
    return fastest(lambda: (seen.T @ seen, filled.T @ seen, squared.T @ seen, filled.T @ filled), 5)


def compare(estimator: str, gaps: str, returns: Array, folder: Path) -> None:
    file = folder / "returns.bin"
    returns.T.astype(">f8").tofile(file)
    (ours,) = java(
        "estimate", estimator, DAYS, {"pearson": 8, "spearman": 2}.get(estimator, 1), file
    )
    matrix = np.fromfile(folder / "estimate.bin", ">f8").reshape(ASSETS, ASSETS)

    whole = estimator == "spearman" and gaps == "none"
    assets = ASSETS if whole else PANDAS_ASSETS.get(estimator, 300)
    start = timeit.default_timer()
    expected = pd.DataFrame(returns[:, :assets]).corr(estimator, min_periods=MIN_OVERLAP).to_numpy()
    theirs = (timeit.default_timer() - start) * ASSETS * (ASSETS - 1) / (assets * (assets - 1))
    peer = "pandas" if whole else f"pandas, scaled from {assets} assets"
    if estimator == "pearson":
        theirs, peer = numpy_products(returns), "NumPy's products"
    if estimator == "kendall":
        expected = np.sin(np.pi / 2 * expected)
    np.testing.assert_allclose(matrix[:assets, :assets], expected, rtol=0, atol=1e-12)
    print(
        f"| {estimator} | {gaps} | {ours:.3g} | {peer} | {theirs:.3g} | {ours / theirs:.2g} |",
        flush=True,
    )


def night(prices: Path, portfolios: Path, folder: Path) -> None:
    reading, estimating = java("night", prices, portfolios)
    print(f"Reading the files: {reading:.2f} s. All estimates and data checks: {estimating:.2f} s.")
    repair = ["repair", "--prices", prices, "--portfolios", portfolios, "--output", folder / "out"]
    subprocess.run([ROOT / "submit.sh", *map(str, repair)], check=True, stdout=subprocess.DEVNULL)
    print(f"The report: {java('report', folder / 'out')[0]:.2f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--night", nargs=2, type=Path, metavar=("PRICES", "PORTFOLIOS"))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.night:
            night(arguments.night[0], arguments.night[1], Path(scratch))
            return
        print("| Estimator | Gaps | qsdp, s | Beside | Its time, s | Ratio |")
        print("|---|---|---|---|---|---|")
        for estimator in ("pearson", "spearman", "kendall"):
            for gaps, returns in histories().items():
                if estimator != "kendall" or gaps == "listings":
                    compare(estimator, gaps, returns, Path(scratch))


if __name__ == "__main__":
    main()
