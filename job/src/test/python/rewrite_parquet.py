"""Writes the table in SOURCE again into FOLDER, in each way that pyarrow and Polars have."""

import datetime
import decimal
import sys
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

source, folder = Path(sys.argv[1]), Path(sys.argv[2])
table = pq.read_table(source)


def write(name, data=table, **options):
    options = {"data_page_size": 512, "write_batch_size": 150, "row_group_size": 700} | options
    pq.write_table(data, folder / f"pyarrow-{name}.parquet", **options)


def encoded(encoding, *columns):
    return {"use_dictionary": False, "column_encoding": dict.fromkeys(columns, encoding)}


INTEGERS = ["small", "large", "unsigned", "constant", "nothing"]
TEXTS = ["text", "word", "words.list.element"]
DECIMALS = ["money", "fortune"]
FLOATS = ["single", "real", "reals.list.element", "rows.list.element.list.element"]

for version in ["1.0", "2.0"]:
    pages = {"data_page_version": version}
    for codec in ["none", "snappy", "gzip", "brotli", "lz4", "zstd"]:
        write(f"{codec}-{version}", compression=codec, **pages)
    write(f"plain-{version}", use_dictionary=False, write_page_checksum=True, **pages)
    write(f"full-dictionary-{version}", dictionary_pagesize_limit=600, **pages)
    write(f"deltas-{version}", **encoded("DELTA_BINARY_PACKED", *INTEGERS), **pages)
    write(f"lengths-{version}", **encoded("DELTA_LENGTH_BYTE_ARRAY", *TEXTS), **pages)
    write(f"prefixes-{version}", **encoded("DELTA_BYTE_ARRAY", *TEXTS, *DECIMALS), **pages)
    write(
        f"split-{version}", **encoded("BYTE_STREAM_SPLIT", *FLOATS, *INTEGERS, *DECIMALS), **pages
    )
    write(f"runs-{version}", **encoded("RLE", "flag"), **pages)
write("old", version="1.0", use_compliant_nested_type=False)
write("indexed", write_page_index=True, store_decimal_as_integer=True)
write(
    "half",
    table.set_column(table.column_names.index("single"), "single", table["single"].cast("float16")),
)

with pq.ParquetWriter(folder / "pyarrow-empty-groups.parquet", table.schema) as writer:
    for piece in [table[:0], table[:1], table[:0], table[1:]]:
        writer.write_table(piece)

OTHERS = {
    "void": (None, pa.null()),
    "instant": (
        datetime.datetime(2025, 6, 30, tzinfo=datetime.timezone.utc),
        pa.timestamp("ns", "UTC"),
    ),
    "clock": (datetime.time(1), pa.time64("ns")),
    "span": (5, pa.duration("s")),
    "vast": (decimal.Decimal(10**60), pa.decimal256(70)),
    "pair": ([1, 2], pa.list_(pa.float32(), 2)),
    "lookup": ([("a", 1)], pa.map_(pa.string(), pa.int8())),
    "a.b c": ({"d": None}, pa.struct({"d": pa.large_binary()})),
}
wider = table
for name, (value, kind) in OTHERS.items():
    wider = wider.append_column(name, pa.array([value] * len(table), kind))
write("other-types", wider)
write("int96", wider, use_deprecated_int96_timestamps=True)

frame = pl.read_parquet(source)
for codec in ["uncompressed", "snappy", "gzip", "brotli", "lz4", "zstd"]:
    frame.write_parquet(
        folder / f"polars-{codec}.parquet",
        compression=codec,
        data_page_size=512,
        row_group_size=700,
    )
frame.with_columns(
    pl.col("word").cast(pl.Categorical), void=None, huge=pl.lit(1, pl.Int128)
).write_parquet(folder / "polars-other-types.parquet")
