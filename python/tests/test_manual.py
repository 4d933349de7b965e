"""Runs the manual's Python."""

import os
import re
from pathlib import Path

import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::qsdp.QsdpWarning")


def run_page(name):
    page = (Path(__file__).resolve().parents[2] / name).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
    names = {}
    exec(compile("\n".join(blocks), name, "exec"), names)
    return names


def test_the_readme(work):
    assert run_page("README.md")["result"].status == "optimal"


def test_the_page_on_python(work):
    shown = run_page("docs/python.md")

    assert list(shown["results"].matrix("desks").index) == list(shown["desks"].index)


@pytest.mark.skipif(
    "QSDP_LAKE_JARS" not in os.environ and "CI" not in os.environ,
    reason="QSDP_LAKE_JARS is not set.",
)
def test_the_page_on_spark_goes_from_delta_to_delta_and_from_iceberg_to_iceberg(spark):
    run_page("docs/spark.md")

    delta = spark.read.format("delta").load("correlations").orderBy("instance_id").collect()
    iceberg = spark.table("lake.risk.correlations").orderBy("instance_id").collect()
    assert "firm@2025-06-30" in [row.instance_id for row in delta]
    for one, other in zip(delta, iceberg, strict=True):
        assert (one.status, one.x) == ("optimal", other.x)
        assert np.linalg.eigvalsh(np.reshape(one.x, (one.n, one.n)))[0] >= 1e-4
