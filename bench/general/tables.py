"""Prints the general solver's tables as Markdown. Start it with bench/general/run."""

import gzip
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

import numpy as np

HERE = Path(__file__).parent
DENSE_ORDER = 160
NEW_PROCESSES = 3
PEER_SECONDS = 6


class Result(NamedTuple):
    seconds: float
    status: str
    iterations: int
    value: float


def row(*cells: object) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def heading(*names: str) -> None:
    row(*names)
    print("|---" * len(names) + "|")


def qsdp(path: Path, seconds: float = 0) -> Result:
    """The fastest of the solves that fill this time in a new JVM: with no time, the first."""
    command = ["java", "org.qsdp.bench.Timing", "time", str(path), str(seconds), "1"]
    found = json.loads(subprocess.check_output(command))
    return Result(found["seconds"], found["status"], found["iterations"], found["value"])


def csdp(path: Path, core: str = "") -> Result:
    """The whole process, with these OpenBLAS kernels, at its default tolerances of 1e-8."""
    environment = {**os.environ, "OPENBLAS_CORETYPE": core} if core else None
    start = time.perf_counter()
    run = subprocess.run(
        ["csdp", str(path)], env=environment, capture_output=True, text=True, check=False
    )
    seconds = time.perf_counter() - start
    statuses = {0: "optimal", 1: "primal_infeasible", 2: "dual_infeasible", 3: "inaccurate"}
    objective = re.search(r"Primal objective value: (\S+)", run.stdout)
    iterations = re.findall(r"Iter:\s*(\d+)", run.stdout)
    return Result(
        seconds,
        statuses.get(run.returncode, "failed"),
        int(iterations[-1]) if iterations else 0,
        -float(objective[1]) if objective else float("nan"),
    )


def fastest_core(path: Path) -> str:
    """The system's OpenBLAS may not know a new processor, so the likely kernels are tried."""
    runs = {core: csdp(path, core) for core in ("", "Haswell", "SkylakeX")}
    return min(
        (core for core in runs if runs[core].status == runs[""].status),
        key=lambda core: runs[core].seconds,
    )


def conic(solver: str, path: Path, optimum: float) -> str:
    command = [sys.executable, str(HERE / "conic.py"), solver, str(path), str(PEER_SECONDS)]
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, timeout=PEER_SECONDS + 2, check=False
        )
    except subprocess.TimeoutExpired:
        return f"over {PEER_SECONDS}"
    if run.returncode != 0:
        return "out of memory" if "memory" in run.stderr.lower() else "failed"
    seconds, solved, value = run.stdout.split()[-3:]
    if solved != "True" and float(seconds) >= PEER_SECONDS:
        return f"over {PEER_SECONDS}"
    error = abs(float(value) - optimum) / abs(optimum)
    return f"{float(seconds):.3g}" + (
        "" if solved == "True" and error <= 1e-6 else f", off by {error:.0e}"
    )


def dense(n: int) -> None:
    """NumPy forms X B Z^-1 for each of the 2n matrices B, and their inner products with the B."""
    printed = subprocess.check_output(
        ["java", str(HERE / "DenseIteration.java"), str(n)], text=True
    )
    status, iterations, whole, step = printed.split()
    random = np.random.default_rng(0)
    x, inverse, rows = random.random((n, n)), random.random((n, n)), random.random((2 * n, n, n))
    half, scaled = np.empty_like(rows), np.empty_like(rows)

    def products() -> None:
        np.matmul(x, rows, out=half)
        np.matmul(half.reshape(-1, n), inverse, out=scaled.reshape(-1, n))
        np.matmul(rows.reshape(2 * n, -1), scaled.reshape(2 * n, -1).T)

    peer = median(timeit.repeat(products, number=1, repeat=9))
    share = float(whole) / int(iterations)
    heading("n = m = l", "Status", "Iteration (s)", "Solve / iterations (s)", "NumPy (s)", "Ratios")
    row(n, status, float(step), share, peer, f"{float(step) / peer:.2f}, {share / peer:.2f}")


def speed(paths: list[Path]) -> None:
    core = fastest_core(paths[-1])
    heading(
        "Problem",
        "First solve (s)",
        "Warm (s)",
        "CSDP (s)",
        "First / CSDP",
        "Warm / CSDP",
        "Iterations",
        "CSDP's",
    )
    ratios = []
    for path in paths:
        first = min(qsdp(path) for _ in range(NEW_PROCESSES))
        warm = qsdp(path, max(1.5, 2 * first.seconds))
        peer = min(csdp(path, core) for _ in range(NEW_PROCESSES))
        ratios.append((first.seconds / peer.seconds, warm.seconds / peer.seconds))
        name = path.stem + ("" if first.status == "optimal" else f" ({first.status})")
        row(
            name,
            first.seconds,
            warm.seconds,
            peer.seconds,
            *ratios[-1],
            first.iterations,
            peer.iterations,
        )
    row("Geometric mean", "", "", "", *map(geometric_mean, zip(*ratios, strict=True)), "", "")
    print(f"\nCSDP's kernels: {core or 'its own choice'}")


def peers(paths: list[Path]) -> None:
    heading("Problem", "qsdp, first solve (s)", "Clarabel (s)", "SCS (s)")
    for path in paths:
        ours = qsdp(path)
        row(
            path.stem,
            ours.seconds,
            conic("clarabel", path, ours.value),
            conic("scs", path, ours.value),
        )


def accuracy(paths: list[Path]) -> None:
    heading("Problem", "qsdp", "Objective", "CSDP", "Objective")
    for path in paths:
        ours, peer = qsdp(path), csdp(path)
        row(path.stem, ours.status, f"{ours.value:.8g}", peer.status, f"{peer.value:.8g}")


def unpacked(path: Path, folder: Path) -> Path:
    plain = folder / path.name.removesuffix(".gz")
    plain.write_bytes(
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    )
    return plain


def main(arguments: list[str]) -> None:
    tables = {"speed": speed, "peers": peers, "accuracy": accuracy}
    if arguments == ["dense"]:
        dense(DENSE_ORDER)
    elif len(arguments) > 1 and arguments[0] in tables:
        with tempfile.TemporaryDirectory() as folder:
            tables[arguments[0]]([unpacked(Path(name), Path(folder)) for name in arguments[1:]])
    else:
        sys.exit(
            "Usage: bench/general/run dense, or bench/general/run speed|peers|accuracy SDPA_FILE..."
        )


if __name__ == "__main__":
    main(sys.argv[1:])
