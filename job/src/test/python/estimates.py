"""Writes made-up prices, and what pandas and SciPy estimate from them under each option of repair.

Usage: estimates.py FOLDER. Each line of FOLDER/expected.tsv has a file, options and a flat matrix.
"""

import itertools
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

AS_OF = "2024-11-13"
WINDOWS = {"daily": 300, "weekly": 70, "monthly": 24}
MIN_OVERLAP = 6


def made_up_prices():
    """Coarse ticks give ties. There are holidays, listings, a delisting and a weekend market."""
    random = np.random.default_rng(1)
    dates = pd.date_range("2022-06-01", "2024-12-31", name="date")
    steps = 0.01 * (random.standard_t(4, (len(dates), 9)) + random.normal(size=(len(dates), 1)))
    prices = pd.DataFrame(20 * np.exp(steps.cumsum(axis=0)), dates, list("ABCDEFGHZ")).round(1)
    prices.loc[dates.dayofweek > 4, list("ABCDEFG")] = np.nan
    prices.loc[:"2024-01-20", list("DEFG")] = np.nan
    prices.loc["2024-09-10":, "A"] = np.nan
    prices.loc["2024-03-01":"2024-04-20", "B"] = np.nan
    prices = prices.mask(random.random(prices.shape) < 0.04)
    prices.loc[random.random(len(dates)) < 0.03, list("ABCDEFGH")] = np.nan
    prices.loc[AS_OF, list("BCDEFGH")] = 20.0
    return prices


def on_calendar(table, calendar):
    known = table.notna()
    if calendar == "most":
        listed = table.ffill().notna() & table.bfill().notna()
        return table[known.sum(axis=1) > listed.sum(axis=1) / 2]
    return table if calendar == "file" else table.dropna(how="all" if calendar == "any" else "any")


def by_period(table, frequency):
    return table.groupby(
        table.index.to_period({"daily": "D", "weekly": "W", "monthly": "M"}[frequency])
    )


def pairwise(returns, formula):
    """A unit diagonal, and the formula on each pair's common days."""
    matrix = np.eye(returns.shape[1])
    for i, j in itertools.combinations(range(len(matrix)), 2):
        x, y = returns.iloc[:, i], returns.iloc[:, j]
        both = x.notna() & y.notna()
        enough = both.sum() >= MIN_OVERLAP
        matrix[i, j] = matrix[j, i] = formula(x.where(both), y.where(both)) if enough else np.nan
    return matrix


def kendall(x, y):
    return np.sin(np.pi / 2 * stats.kendalltau(x.dropna(), y.dropna()).statistic)


def estimates(returns, every):
    """The options of each estimator, with its matrix."""
    returns = returns.loc[:, returns.count() >= MIN_OVERLAP]
    yield "--estimator pearson", returns.corr(min_periods=MIN_OVERLAP)
    spearman = returns.corr("spearman", min_periods=MIN_OVERLAP)
    yield "--estimator spearman", spearman
    if every:
        yield "--estimator kendall", pairwise(returns, kendall)
        decayed = pairwise(returns, lambda x, y: x.ewm(halflife=12.5).corr(y).iloc[-1])
        yield "--half-life 12.5", decayed
        deviation = returns.ewm(halflife=12.5).std().iloc[-1]
        yield (
            "--half-life 12.5 --covariance true",
            decayed * np.outer(deviation, deviation),
        )
        yield (
            "--estimator spearman --covariance true",
            spearman * np.outer(returns.std(), returns.std()),
        )


def cases(histories):
    calendars = ("any", "most", "all", "file")
    for name, calendar, frequency, log in itertools.product(
        histories, calendars, WINDOWS, (False, True)
    ):
        if calendar == "all" and frequency == "monthly" or log and calendar != "any":
            continue
        periods = by_period(on_calendar(histories[name].loc[:AS_OF, :"H"], calendar), frequency)
        if name == "prices":
            last = periods.last()
            ratios = (last / last.shift()).iloc[1:]
            returns = np.log(ratios) if log else ratios - 1
        else:
            simple = (
                periods.last()
                if frequency == "daily"
                else periods.agg(lambda r: (1 + r).prod(min_count=1) - 1)
            )
            returns = np.log1p(simple) if log else simple
        common = (
            f"--as-of {AS_OF} --calendar {calendar} --frequency {frequency} --log-returns {log}"
            f" --window {WINDOWS[frequency]} --min-overlap {MIN_OVERLAP}"
        )
        for options, matrix in estimates(
            returns.tail(WINDOWS[frequency]), name == "prices" and not log
        ):
            # Compounding rounds differently in each program, which breaks ties differently.
            if name == "prices" or frequency == "daily" or "pearson" in options:
                yield name, f"{common} {options}", np.asarray(matrix)


def main(folder):
    prices = made_up_prices()
    histories = {
        "prices": prices,
        "returns": (prices / prices.ffill().shift() - 1).round(4),
    }
    for name, table in histories.items():
        table.to_csv(folder / f"{name}.csv")
    pd.DataFrame({"portfolio": "p", "asset": list("ABCDEFGH")}).to_csv(
        folder / "portfolios.csv", index=False
    )
    lines = [
        f"{name}\t{options}\t{' '.join(map(repr, matrix.ravel().tolist())).replace('nan', 'NaN')}\n"
        for name, options, matrix in cases(histories)
    ]
    (folder / "expected.tsv").write_text("".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
