"""Saves the same matrices in every way that the usual Python libraries offer.

The folder gets expected.json, and a subfolder for each file or table. Its name says what the file
holds: one matrix or three, with labels or without.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.io
import scipy.sparse

ROOT = Path(sys.argv[1])
LABELS = ["Öl", "007", "NA", "BRK-B"]
DATES = pd.to_datetime(["2024-01-31", "2024-02-29", "2024-03-29"]).rename("Date")

draws = np.random.default_rng(1).standard_normal((3, 4, 9))
halves = np.array([np.tril(np.corrcoef(draw), -1) for draw in draws])
halves[:, 3, 0] = 0  # A sparse format leaves this entry out.
batch = halves + halves.transpose(0, 2, 1) + np.eye(4)
matrix = batch[0]
frame = pd.DataFrame(matrix, LABELS, LABELS)
stack = pd.concat({d: pd.DataFrame(m, LABELS, LABELS) for d, m in zip(DATES, batch, strict=True)})
stack.index.names = ["Date", None]
pairs = stack.stack().rename_axis(["date", "a", "b"]).rename("corr").reset_index()
pairs["date"] = pairs["date"].dt.date
shuffled = pairs.sort_values(["a", "b"], key=lambda s: s.map(LABELS.index), kind="stable")
polars = pl.DataFrame(matrix, schema=LABELS)
rows = {"Instance_ID": list(DATES), "Labels": [LABELS] * 3}


def save(holds: str, name: str, write: Callable[[str], object]) -> None:
    folder = ROOT / f"{holds} {name}"
    folder.mkdir()
    write(str(folder / name))


def spark_parts(path: str) -> None:
    Path(path).mkdir()
    for k in range(2):
        half = pairs[(pairs["a"].map(LABELS.index) // 2) == k]
        half.to_parquet(f"{path}/part-0000{k}-x.snappy.parquet", index=False)


def savemat(variables: dict[str, object], **options: object) -> Callable[[str], None]:
    return lambda path: scipy.io.savemat(path, variables, **options)


# The workbook writers keep 16 digits, so those files get a matrix that has no more.
def short(table: pd.DataFrame | pd.Series) -> pd.DataFrame | pd.Series:
    return table.round(12)


cells = np.array(LABELS, dtype=object)
save("one labelled", "pandas.csv", frame.to_csv)
save("one labelled", "pandas.parquet", frame.to_parquet)
save("one labelled", "pandas-pairs.csv", frame.stack().to_csv)
save("one labelled", "pandas-pairs.tsv.gz", lambda p: frame.stack().to_csv(p, sep="\t"))
save("one labelled", "pandas-reset.csv", frame.stack().reset_index().to_csv)
save("one labelled", "pandas-pairs.parquet", frame.stack().reset_index(name="r").to_parquet)
save("one labelled", "polars.csv", polars.write_csv)
save("one labelled", "polars.parquet", polars.write_parquet)
save("one labelled", "numpy.npz", lambda p: np.savez(p, c=matrix, labels=LABELS, n=9))
save("one labelled", "cells.mat", savemat({"R": matrix, "names": cells, "n": 9}))
save("one labelled", "struct.mat", savemat({"s": {"R": matrix, "v": LABELS}}, do_compression=True))
save("one short", "openpyxl.xlsx", lambda p: short(frame).to_excel(p, engine="openpyxl"))
save("one short", "pairs.xlsx", lambda p: short(frame.stack()).to_excel(p, engine="xlsxwriter"))
save("one bare", "numpy.txt", lambda p: np.savetxt(p, matrix))
save("one bare", "numpy.npy", lambda p: np.save(p, matrix))
save("one bare", "fortran.npy", lambda p: np.save(p, np.asfortranarray(matrix.astype(">f8"))))
save("one bare", "packed.npz", lambda p: np.savez_compressed(p, matrix, cells))
save("one bare", "old.mat", savemat({"R": matrix}, format="4"))
save("one bare", "sparse.mat", savemat({"R": scipy.sparse.csc_matrix(matrix)}, do_compression=True))
save("one bare", "dense.mtx", lambda p: scipy.io.mmwrite(p, matrix))
save("one bare", "general.mtx", lambda p: scipy.io.mmwrite(p, matrix, symmetry="general"))
save("one bare", "sparse.mtx", lambda p: scipy.io.mmwrite(p, scipy.sparse.coo_matrix(matrix)))
save("three labelled", "stack.csv", stack.to_csv)
save("three labelled", "stack.parquet", stack.to_parquet)
save("three labelled", "stack-pairs.csv", stack.stack().to_csv)
save("three labelled", "shuffled.csv", shuffled.to_csv)
save("three labelled", "polars-pairs.parquet", pl.from_pandas(shuffled).write_parquet)
save("three labelled", "by-date", lambda p: pairs.to_parquet(p, partition_cols=["date"]))
save("three labelled", "spark-parts", spark_parts)
save(
    "three labelled",
    "rows.parquet",
    lambda p: pq.write_table(pa.table({**rows, "MATRIX": batch.tolist()}), p),
)
save("three short", "stack.xlsx", lambda p: short(stack).to_excel(p, engine="openpyxl"))
save("three short", "stack-pairs.xlsx", lambda p: short(stack.stack()).to_excel(p))
save("three bare", "batch.npy", lambda p: np.save(p, batch))
save("three bare", "dstack.npy", lambda p: np.save(p, np.dstack(list(batch))))
save("three bare", "arrays.npz", lambda p: np.savez(p, *batch))
save("three bare", "pages.mat", savemat({"R": np.dstack(list(batch))}, do_compression=True))
save("three bare", "batch.mat", savemat({"R": batch}))
save("three bare", "variables.mat", savemat(dict(zip("ABC", batch, strict=True))))
expected = {"labels": LABELS, "full": batch.tolist(), "short": batch.round(12).tolist()}
(ROOT / "expected.json").write_text(json.dumps(expected))
