"""Solves an SDPA file with Clarabel or SCS: conic.py clarabel|scs FILE SECONDS.

Prints the seconds of setup and solve, whether it claims success, and the objective in our sign.
"""

import math
import re
import resource
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

TOLERANCE = 1e-8

# An interior-point step on a block of order k without chordal structure takes k^4 / 4 doubles.
MOST_BYTES = 4 << 30


class Conic(NamedTuple):
    """Minimise c'x subject to b - Ax in a product of cones: one orthant, then semidefinite ones."""

    c: np.ndarray
    a: sparse.csc_matrix
    b: np.ndarray
    orthant: int
    orders: list[int]


def read(path: Path, upper: bool) -> Conic:
    """A semidefinite block is listed by the columns of its upper or of its lower triangle."""
    lines = [
        re.sub("[,{}()]", " ", line).split()
        for line in path.read_text().splitlines()
        if line[:1] not in '"*'
    ]
    m, count = int(lines[0][0]), int(lines[1][0])
    sizes = [int(word) for word in lines[2][:count]]
    corners, length = {}, 0
    for block in sorted(range(count), key=lambda k: sizes[k] > 0):
        corners[block] = length
        length += -sizes[block] if sizes[block] < 0 else sizes[block] * (sizes[block] + 1) // 2
    rows, columns, values = [], [], []
    for words in filter(None, lines[4:]):
        block = int(words[1]) - 1
        i, j = sorted(int(word) - 1 for word in words[2:4])
        n = sizes[block]
        place = i if n < 0 else j * (j + 1) // 2 + i if upper else i * n - i * (i - 1) // 2 + j - i
        rows.append(corners[block] + place)
        columns.append(int(words[0]))
        values.append(-float(words[4]) * (1 if i == j else math.sqrt(2)))
    data = sparse.csc_matrix((values, (rows, columns)), shape=(length, m + 1))
    return Conic(
        np.array(lines[3][:m], dtype=float),
        data[:, 1:],
        data[:, 0].toarray().ravel(),
        -sum(size for size in sizes if size < 0),
        [size for size in sizes if size > 0],
    )


def by_clarabel(path: Path, seconds: float) -> tuple[float, bool, float]:
    import clarabel

    problem = read(path, upper=True)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, seconds
    cones = [
        clarabel.NonnegativeConeT(problem.orthant),
        *map(clarabel.PSDTriangleConeT, problem.orders),
    ]
    no_quadratic = sparse.csc_matrix((len(problem.c),) * 2)
    start = time.perf_counter()
    solution = clarabel.DefaultSolver(
        no_quadratic, problem.c, problem.a, problem.b, cones, settings
    ).solve()
    return time.perf_counter() - start, str(solution.status) == "Solved", -solution.obj_val


def by_scs(path: Path, seconds: float) -> tuple[float, bool, float]:
    import scs

    problem = read(path, upper=False)
    start = time.perf_counter()
    info = scs.solve(
        {"A": problem.a, "b": problem.b, "c": problem.c},
        {"l": problem.orthant, "s": problem.orders},
        eps_abs=TOLERANCE,
        eps_rel=TOLERANCE,
        time_limit_secs=seconds,
        max_iters=10**9,
        verbose=False,
    )["info"]
    return time.perf_counter() - start, info["status"] == "solved", -info["pobj"]


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    print(
        *{"clarabel": by_clarabel, "scs": by_scs}[sys.argv[1]](
            Path(sys.argv[2]), float(sys.argv[3])
        )
    )
