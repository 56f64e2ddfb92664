"""From measurements to `holds`, `fails` or `undecided`."""

import math
import warnings
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from annealab.analysis.statistics import bootstrap_interval

HOLDS, FAILS, UNDECIDED = OUTCOMES = "holds", "fails", "undecided"


class Estimate(NamedTuple):
    """A value with its 95% interval, which is unbounded if there was too little to go by."""

    value: float
    low: float = -math.inf
    high: float = math.inf

    def __format__(self, spec: str) -> str:
        value, low, high = (format(number, spec or ".3g") for number in self)
        return f"{value} ({low} to {high})" if math.isfinite(self.high - self.low) else value

    def at_least(self, threshold: float) -> str:
        return HOLDS if self.low >= threshold else FAILS if self.high < threshold else UNDECIDED

    def at_most(self, threshold: float) -> str:
        return HOLDS if self.high <= threshold else FAILS if self.low > threshold else UNDECIDED

    def above(self, threshold: float) -> str:
        return HOLDS if self.low > threshold else FAILS if self.high <= threshold else UNDECIDED


def fact(true: Any) -> str:
    """For a claim about named graphs or exact counts, which has no interval."""
    return HOLDS if true else FAILS


def all_of(outcomes: Iterable[str]) -> str:
    found = set(outcomes)
    return FAILS if FAILS in found else HOLDS if found == {HOLDS} else UNDECIDED


def any_of(outcomes: Iterable[str]) -> str:
    found = set(outcomes)
    return HOLDS if HOLDS in found else FAILS if found == {FAILS} else UNDECIDED


def mean(values: Any) -> Estimate:
    values = np.asarray(values, float)
    values = values[np.isfinite(values)]
    if len(values) < 2:
        return Estimate(float(values[0]) if len(values) else math.nan)
    return Estimate(float(values.mean()), *bootstrap_interval(values))


def along_curve(x: Any, y: Any, statistic: Callable[[Any, Any], float]) -> Estimate:
    """A statistic of a curve's points, with the runs at each x resampled among themselves."""
    x, y, rng = np.asarray(x, float), np.asarray(y, float), np.random.default_rng(0)
    groups = [np.flatnonzero(x == value) for value in np.unique(x)]
    if len(groups) < 2:
        return Estimate(math.nan)
    with warnings.catch_warnings(action="ignore"):  # A flat curve has no correlation.
        value = float(np.nan_to_num(statistic(x, y)))
        if min(map(len, groups)) < 2:
            return Estimate(value)
        picks = np.hstack([rng.choice(group, (500, len(group))) for group in groups])
        drawn = np.nan_to_num([statistic(x[pick], y[pick]) for pick in picks])
    return Estimate(value, *map(float, np.percentile(drawn, [2.5, 97.5])))


def rank_correlation(x: Any, y: Any) -> float:
    from scipy.stats import rankdata

    return float(np.corrcoef(rankdata(x), rankdata(y))[0, 1])


def r_squared(x: Any, y: Any) -> float:
    return float(np.corrcoef(x, y)[0, 1] ** 2)


def slope(x: Any, y: Any) -> float:
    return float(np.polyfit(x, y, 1)[0])
