"""The ``qsdp`` command: submit.sh, on an installed Spark or else on PySpark's."""

import importlib.util
import os
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import NoReturn

from qsdp._java import bundled


def main() -> NoReturn:
    """Replace this process with the launcher, so that signals and the exit code are its own."""
    environment = dict(os.environ)
    pyspark = importlib.util.find_spec("pyspark")
    if pyspark and pyspark.origin and not environment.get("SPARK_HOME") and not _has_spark():
        environment["SPARK_HOME"] = str(Path(pyspark.origin).parent)
    os.execvpe("bash", ["bash", str(bundled("submit.sh")), *sys.argv[1:]], environment)


def _has_spark() -> bool:
    """Whether the PATH has a spark-submit other than the one that pip installed here."""
    submit = shutil.which("spark-submit")
    return submit is not None and not Path(submit).parent.samefile(sysconfig.get_path("scripts"))
