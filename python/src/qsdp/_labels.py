"""From arrays and pandas tables to plain numbers in the matrix's order, and back."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Axes:
    """The order of a problem's variables: that of a DataFrame's rows, or else by position."""

    order: int
    #: The labels of the variables, if the matrix came with some.
    labels: pd.Index[Any] | None = None
    #: The rows and columns as the DataFrame had them.
    frame: tuple[pd.Index[Any], pd.Index[Any]] | None = None

    def align(self, name: str, table: Any) -> Array:
        """The numbers of an option. A Series or DataFrame is matched to the matrix by label."""
        if self.labels is not None and _is_pandas(table):
            for axis, given in enumerate(table.axes):
                if not _is_counter(given) or _is_counter(self.labels):
                    table = table.take(_positions(name, given, self.labels), axis=axis)
        values = numbers(name, table)
        wanted = (self.order,) if name == "asset_weights" else (self.order, self.order)
        if values.shape != wanted:
            raise ValueError(f"{name} has the shape {values.shape}, and needs {wanted}.")
        return values

    def square(self, flat: Array) -> Any:
        """A matrix of the input's kind, with its rows and columns where the input had them."""
        values = flat.reshape(self.order, self.order)
        if self.frame is None or self.labels is None:
            return values
        index, columns = self.frame
        if _is_reordered(index, columns):
            values = values[:, index.get_indexer(columns)]
        return sys.modules["pandas"].DataFrame(values, index=index, columns=columns, copy=False)

    def loadings(self, flat: Array) -> Any:
        """A table of the input's kind, with a column for each factor."""
        values = flat.reshape(self.order, -1)
        return values if self.labels is None else loadings_frame(values, self.labels)


def loadings_frame(values: Array, labels: Any) -> pd.DataFrame:
    """Loadings under the headings that ``export`` gives them."""
    import pandas as pd

    factors = [f"factor_{k + 1}" for k in range(values.shape[1])]
    return pd.DataFrame(values, index=labels, columns=factors)


def read_matrix(matrix: Any) -> tuple[Array, Axes]:
    """The entries of a square matrix, with its columns in the order of its rows."""
    values = numbers("The matrix", matrix)
    if values.ndim != 2 or values.shape[0] != values.shape[1] or values.size == 0:
        raise ValueError(f"The matrix has the shape {values.shape}; it must be square.")
    if not _is_pandas(matrix):
        return values, Axes(len(values))
    index, columns = matrix.axes
    if _is_reordered(index, columns):
        values = values[:, _positions("The matrix's header", columns, index)]
    labels = columns if _is_counter(index) and not _is_reordered(index, columns) else index
    return values, Axes(len(values), labels, (index, columns))


def numbers(name: str, table: Any) -> Array:
    """An array of doubles, with NaN for None, pandas' NA and a masked entry."""
    try:
        if _is_pandas(table):
            plain = table.to_numpy()
            table = table.to_numpy(na_value=np.nan) if plain.dtype == object else plain
        values = np.ma.asanyarray(table)
        if values.dtype.kind not in "biufO":
            raise TypeError(f"its entries are of type {values.dtype}")
        return np.asarray(np.ma.filled(values.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError) as wrong:
        raise ValueError(f"{name} is not a table of real numbers: {wrong}.") from wrong


def _is_pandas(table: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(table, (pandas.DataFrame, pandas.Series))


def _is_counter(labels: pd.Index[Any]) -> bool:
    """Whether these are the labels 0, 1, 2, ... that pandas gives where there are none."""
    return labels.equals(sys.modules["pandas"].RangeIndex(len(labels)))


def _is_reordered(index: pd.Index[Any], columns: pd.Index[Any]) -> bool:
    """Whether rows and columns have to be matched by label. One unlabelled side is not."""
    if index.equals(columns):
        return False
    return not (_is_counter(index) or _is_counter(columns)) or set(index) == set(columns)


def _positions(name: str, given: pd.Index[Any], wanted: pd.Index[Any]) -> NDArray[np.intp]:
    if given.has_duplicates:
        raise ValueError(f"{name} has the label {given[given.duplicated()][0]!r} twice.")
    positions = given.get_indexer(wanted)
    if (positions < 0).any():
        raise ValueError(f"{name} lacks the label {wanted[positions < 0][0]!r}.")
    return positions
