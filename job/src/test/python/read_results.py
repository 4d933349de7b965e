"""Reads the results table in FOLDER with pyarrow, pandas and Polars, and prints what they find."""

import sys

import pandas as pd
import polars as pl
import pyarrow.dataset as ds

folder = sys.argv[1]
dataset = ds.dataset(folder)
table = dataset.to_table()
table.validate(full=True)

readers = {
    "pyarrow": table.to_pylist(),
    "pandas": pd.read_parquet(folder).to_dict("records"),
    "polars": pl.read_parquet(f"{folder}/*.parquet").to_dicts(),
}
for name, rows in readers.items():
    solutions = [row["x"] for row in rows if row["x"] is not None and len(row["x"])]
    labels = sum(len(row["labels"]) for row in rows if row["labels"] is not None)
    total = sum(round(x[-1] * 1e6) for x in solutions)
    print(name, len(rows), rows[-1]["instance_id"], labels, sum(map(len, solutions)), total)

failed = ds.field("status") != "optimal"
named = ds.field("instance_id") == sys.argv[2]
for condition in [failed, named]:
    groups = sum(len(file.split_by_row_group(condition)) for file in dataset.get_fragments())
    print("pyarrow finds", dataset.count_rows(filter=condition), "in", groups)
lazy = pl.scan_parquet(f"{folder}/*.parquet")
print("polars finds", len(lazy.filter(pl.col("status") != "optimal").collect()))
print("pandas finds", len(pd.read_parquet(folder, filters=[("instance_id", "==", sys.argv[2])])))
