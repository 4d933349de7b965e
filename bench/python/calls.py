"""Times calls of the installed package, beside the solves in them and beside statsmodels."""

import os
import statistics
import subprocess
import sys
import time
import warnings

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from statsmodels.stats.correlation_tools import corr_nearest

import qsdp

ORDER = 500
CALLS = 40
FIRST_CALL = """
import time
start = time.perf_counter()
import numpy, qsdp
upper = numpy.triu(numpy.random.default_rng(1).uniform(-1, 1, ({n}, {n})), 1)
qsdp.nearest_correlation(upper + upper.T + numpy.eye({n}))
print(time.perf_counter() - start)
"""


def first_call(n: int) -> float:
    """The median over five new processes, imports and Java's start included."""
    command = [sys.executable, "-c", FIRST_CALL.format(n=n)]
    return statistics.median(float(subprocess.check_output(command)) for _ in range(5))


def warm_calls(matrix: NDArray[np.float64] | pd.DataFrame) -> tuple[float, float]:
    """The medians of the later calls' seconds, and of their ratios to solve_seconds."""
    seconds, ratios = [], []
    for _ in range(CALLS):
        start = time.perf_counter()
        result = qsdp.nearest_correlation(matrix)
        seconds.append(time.perf_counter() - start)
        ratios.append(seconds[-1] / result.solve_seconds)
    return statistics.median(seconds[CALLS // 2 :]), statistics.median(ratios[CALLS // 2 :])


def statsmodels_call(matrix: NDArray[np.float64], distance: float) -> tuple[float, int]:
    """It has no tolerance, so it gets the fewest rounds (by 50) that reach the distance."""
    warnings.simplefilter("ignore")
    for rounds in range(50, 1001, 50):
        start = time.perf_counter()
        found = corr_nearest(matrix, n_fact=rounds / ORDER)
        seconds = time.perf_counter() - start
        if abs(np.linalg.norm(found - matrix) / distance - 1) <= 1e-7:
            return seconds, rounds
    raise RuntimeError("corr_nearest did not reach the distance.")


def main() -> None:
    upper = np.triu(np.random.default_rng(1).uniform(-1, 1, (ORDER, ORDER)), 1)
    array = upper + upper.T + np.eye(ORDER)
    names = [f"asset {k}" for k in range(ORDER)]
    for n in (3, ORDER):
        print(f"First call, n = {n}: {first_call(n):.2f} s")
    for matrix in (array, pd.DataFrame(array, names, names)):
        seconds, ratio = warm_calls(matrix)
        print(f"Warm call, {type(matrix).__name__}: {seconds:.3f} s, {ratio:.2f} times the solve")
    seconds, rounds = statsmodels_call(array, qsdp.nearest_correlation(array).distance)
    print(f"corr_nearest: {seconds:.1f} s in {rounds} rounds")


if __name__ == "__main__":
    main()
