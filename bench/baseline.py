"""The yardstick of the benchmarks: surrogate tests as one would write them with NumPy and SciPy.

    python3 baseline.py FILE WINDOWS [monitor | scalp | pairCount]

FILE holds one sample a line, at 256 Hz. The script prints {"secondsPerWindow": ...}.
Its neighbour search has no Theiler window, so it does less work than Phasewatch does.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from time import perf_counter

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage, signal, spatial

Samples = NDArray[np.float64]

RATE = 256
WINDOW = 2048
SURROGATES = 39
RANDOM = np.random.default_rng(1)
BAND = np.vstack([signal.butter(2, 1, "high", fs=RATE, output="sos"), signal.butter(4, 20, fs=RATE, output="sos")])


def iaaft_rounds(window: Samples) -> Callable[[Samples], Samples]:
    """One round of Schreiber and Schmitz (1996): the window's spectrum, and then its values."""
    wanted, ascending = np.abs(np.fft.rfft(window)), np.sort(window)

    def one_round(series: Samples) -> Samples:
        bins = np.fft.rfft(series)
        bins *= wanted / (np.abs(bins) + 1e-300)
        result = np.empty(window.size)
        result[np.fft.irfft(bins, window.size).argsort()] = ascending
        return result

    return one_round


def settled_surrogates(window: Samples) -> Iterator[Samples]:
    one_round = iaaft_rounds(window)
    for _ in range(SURROGATES):
        before, after, rounds = window, RANDOM.permutation(window), 0
        while rounds < 200 and not np.array_equal(before, after):
            before, after, rounds = after, one_round(after), rounds + 1
        yield after


def level(series: Samples) -> Samples:
    centred = series - series.mean()
    return centred / np.sqrt(ndimage.gaussian_filter1d(centred**2, 32))


def levelled_surrogates(window: Samples) -> Iterator[Samples]:
    one_round = iaaft_rounds(window)
    for _ in range(SURROGATES):
        series = RANDOM.permutation(window)
        for _ in range(6):
            series = level(one_round(one_round(series)))
        yield series


def statistics(series: Samples, dimension: int, delay: int, neighbours: int, horizon: int) -> tuple[float, float]:
    """Prediction error and slope asymmetry."""
    states = np.ascontiguousarray(sliding_window_view(series, (dimension - 1) * delay + 1)[:, ::delay])
    present, future = states[:-horizon], states[horizon:]
    _, found = spatial.cKDTree(present).query(present, k=neighbours + 1)
    misses = future - future[found[:, 1:]].mean(axis=1)
    steps = np.diff(series)
    error = np.linalg.norm(misses) / np.linalg.norm(future - series.mean())
    return float(error), float(np.mean(steps**3) / np.mean(steps**2) ** 1.5)


def monitor(window: Samples) -> object:
    return [statistics(series, 6, 5, 5, 8) for series in (window, *settled_surrogates(window))]


def scalp(window: Samples) -> object:
    levelled = level(signal.sosfiltfilt(BAND, window)[::4])
    return [statistics(series, 8, 2, 3, 5) for series in (level(levelled), *levelled_surrogates(levelled))]


def pair_count(window: Samples) -> object:
    """The two counts of sample entropy, by a k-d tree."""
    trees = [spatial.cKDTree(sliding_window_view(window, size)[: window.size - 2]) for size in (2, 3)]
    return [tree.count_neighbors(tree, 0.2 * window.std(), p=np.inf) for tree in trees]


def main(path: str, most_windows: str, job: str = "monitor") -> None:
    work = {"monitor": monitor, "scalp": scalp, "pairCount": pair_count}[job]
    samples = np.loadtxt(path)
    windows = samples[: samples.size // WINDOW * WINDOW].reshape(-1, WINDOW)[: int(most_windows)]
    began = perf_counter()
    for window in windows:
        work(window)
    print(json.dumps({"secondsPerWindow": (perf_counter() - began) / len(windows)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
