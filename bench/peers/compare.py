"""Prints, as Markdown, how qsdp compares with its peers on one thread. bench/run starts it."""
import argparse
import statistics
import subprocess
import sys
from pathlib import Path

import inputs
import solvers
from solvers import Result

PEER_COLUMNS = ("Input", "n", "qsdp (s)", "× dsyevd", "Peer (s)", "× dsyevd", "Ratio", "Distances differ by")


def header(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(figure(cell) if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True)


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def optimal(path: Path, threads: int = 1) -> Result:
    result = solvers.qsdp(path, threads)
    if result.status != "optimal":
        sys.exit(f"{path} ended as {result.status}.")
    return result


def beside(name: str, n: int, ours: Result, peer: Result) -> float:
    unit = solvers.dsyevd(n)
    ratio = ours.seconds / peer.seconds
    difference = f"{abs(ours.value - peer.value) / peer.value:.0e}"
    row(name, n, ours.seconds, ours.seconds / unit, peer.seconds, peer.seconds / unit, f"{ratio:.2g}", difference)
    return ratio


def summarise(ratios: list[float]) -> None:
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, largest {max(ratios):.2f}.")


def plain(arguments: argparse.Namespace) -> None:
    header("Plain NCM, beside dual_newton.py", *PEER_COLUMNS)
    cases = [("uniform", inputs.uniform(n)) for n in (30, 100, 500, 1000)]
    cases += [("ftse98", arguments.data / "ncm/ftse98.csv"), ("bccd16", arguments.data / "ncm-large/bccd16.csv.gz")]
    cases += [("252 days, two decimals", inputs.sample(500, 252, 2))]
    ratios = []
    for name, path in cases:
        n, peer = arguments.reference.dual_newton(path)
        ratios.append(beside(name, n, optimal(path), peer))
    summarise(ratios)


def options(arguments: argparse.Namespace) -> None:
    header("Weights and bounds, beside recentred.py", *PEER_COLUMNS)
    for name, path in (
        ("hedge93, entry weights", arguments.data / "cases/hedge93-entry-weights.json"),
        ("uniform, entry weights", inputs.weighted(200)),
        ("uniform, entry weights", inputs.weighted(500)),
        ("uniform, bounds ±0.1", inputs.bounded(300)),
    ):
        n, peer = arguments.reference.recentred(path)
        beside(name, n, optimal(path), peer)


def packages(_: argparse.Namespace) -> None:
    header("Uniform matrices, beside R and statsmodels", "Peer", *PEER_COLUMNS[1:])
    for n in (30, 100):
        path = inputs.uniform(n)
        ours = optimal(path)
        beside("Matrix::nearPD", n, ours, solvers.near_pd(path))
        beside("corr_nearest", n, ours, solvers.corr_nearest(path, ours.value))


def sdplib(arguments: argparse.Namespace) -> None:
    header("SDPLIB, beside CSDP", "Problem", "qsdp (s)", "First solve (s)", "CSDP (s)", "Ratio", "Iterations", "CSDP's", "Status", "Objectives differ by")
    ratios = []
    for path in sorted((arguments.data / "sdplib").iterdir()):
        peer = solvers.csdp(path)
        if peer.seconds > 0.2:
            ours = solvers.qsdp(path)
            ratios.append(ours.seconds / peer.seconds)
            difference = f"{abs(ours.value / peer.value - 1):.0e}"
            row(path.name.split(".")[0], ours.seconds, ours.first, peer.seconds, f"{ratios[-1]:.2f}", ours.iterations, peer.iterations, ours.status, difference)
    summarise(ratios)


def growth(_: argparse.Namespace) -> None:
    header("Growth with n", "n", "Uniform (s)", "× dsyevd", "On two threads (s)", "Valid (s)", "× dsyevd")
    for n in (100, 250, 500, 1000, 2000):
        invalid, valid = optimal(inputs.uniform(n)), optimal(inputs.sample(n, 3 * n, 6))
        unit = solvers.dsyevd(n)
        row(n, invalid.seconds, invalid.seconds / unit, optimal(inputs.uniform(n), 2).seconds, valid.seconds, valid.seconds / unit)


def memory(arguments: argparse.Namespace) -> None:
    header("Peak memory of reading and solving", "Input", "n", "MiB", "× n² doubles")
    cases = [("uniform", n, inputs.uniform(n)) for n in (1000, 2000, 3250)]
    for name, n, path in [*cases, ("bccd16", 3250, arguments.data / "ncm-large/bccd16.csv.gz")]:
        # The heap is capped at 3 n² doubles and a little, so that garbage does not count as need.
        used = solvers.java("peak", path, options=(f"-Xmx{24 * n * n + 2**24 >> 20}m",))
        row(name, n, used["bytes"] / 2**20, used["bytes"] / (8 * n * n))
    sizes = solvers.java("leak", options=("-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch"))["bytes"]
    print("\nResident MiB after each 2,000 solves: " + ", ".join(f"{size / 2**20:.0f}" for size in sizes) + ".")


def job(arguments: argparse.Namespace) -> None:
    print("\n### The whole job\n", flush=True)
    scale = Path(__file__).resolve().parents[1] / "scale/run.py"
    subprocess.run([sys.executable, scale, "hundred", arguments.dual_newton], check=True)


def main() -> None:
    sections = {section.__name__: section for section in (plain, options, packages, sdplib, growth, memory, job)}
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("dual_newton", type=Path, help="dual_newton.py, with recentred.py and common.py beside it")
    parser.add_argument("data", type=Path, help="the public test data: ncm, ncm-large, cases and sdplib")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)}; all by default")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"no section is called {unknown.pop()}")
    arguments.reference = solvers.Reference(arguments.dual_newton)
    print(f"The system's OpenBLAS runs {solvers.system_kernels() or 'its own choice of'} kernels.")
    for name in arguments.sections or sections:
        sections[name](arguments)


if __name__ == "__main__":
    main()
