"""The tests run on the installed package. QSDP_LAKE_JARS is a folder with Delta and Iceberg."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    """The working folder, which has the examples and is outside the checkout."""
    folder = tmp_path_factory.mktemp("work")
    shutil.copytree(CHECKOUT / "examples", folder / "examples")
    os.chdir(folder)
    return folder


@pytest.fixture(scope="session")
def command(work):
    def run(*arguments, code=0):
        done = subprocess.run(["qsdp", *map(str, arguments)], capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def problems():
    """One problem for each option, by its id."""
    random = np.random.default_rng(7)

    def symmetric(low, high, n=20):
        upper = np.triu(random.uniform(low, high, (n, n)), 1)
        return upper + upper.T

    def matrix():
        return symmetric(-0.8, 0.8) + np.eye(20)

    gaps = matrix()
    gaps[2, 5] = gaps[5, 2] = np.nan
    return {
        "plain": {"matrix": matrix()},
        "gaps": {"matrix": gaps},
        "assets": {"matrix": matrix(), "asset_weights": random.uniform(1, 9, 20)},
        "entries": {"matrix": matrix(), "entry_weights": symmetric(0.5, 3)},
        "fixed": {"matrix": matrix(), "fixed": np.eye(20, k=10)},
        "bounds": {"matrix": matrix(), "lower": symmetric(-0.4, 0), "upper": symmetric(0.2, 0.5)},
    }


@pytest.fixture(scope="session")
def from_the_command(problems, command, work):
    """What `qsdp solve` makes of the problems, with a floor of 0.01."""
    import json

    import qsdp

    with open(work / "problems.jsonl", "w") as file:
        for name, problem in problems.items():
            lists = {key: np.where(np.isnan(v), None, v).tolist() for key, v in problem.items()}
            print(json.dumps({"id": name, **lists}), file=file)
    command("solve", "problems.jsonl", "--min-eigenvalue", 0.01, "--output", "solved")
    return qsdp.read_results("solved")


@pytest.fixture(scope="session")
def spark(work):
    """A session that starts without our jar, as one on a hosted platform does."""
    from pyspark.sql import SparkSession

    settings = {
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.session.timeZone": "America/New_York",
        "spark.executor.memoryOverhead": "64m",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    if "QSDP_LAKE_JARS" in os.environ:
        settings |= {
            "spark.jars": ",".join(map(str, Path(os.environ["QSDP_LAKE_JARS"]).glob("*.jar"))),
            "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
            "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
            "spark.databricks.delta.snapshotPartitions": "1",
            "spark.sql.catalog.lake": "org.apache.iceberg.spark.SparkCatalog",
            "spark.sql.catalog.lake.type": "hadoop",
            "spark.sql.catalog.lake.warehouse": str(work / "lake"),
        }
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    yield session
    session.stop()
