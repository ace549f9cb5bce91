"""Gives each sample of a device its index.

A packet counter tells losses and repeats, and the time stamps settle how often it wrapped. A stall that catches up is
no gap. Without a counter, the stamps show the holes.
"""

from collections import Counter, deque
from itertools import groupby
from typing import NamedTuple, Optional, Sequence

# So much is held back at the start, to see how the counter runs; and after a stall, to see whether it catches up.
LEARN_SECONDS, SETTLE_SECONDS = 1.5, 2.0
# A counter that goes back by up to so many packets belongs to one that was overtaken.
MOST_OVERTAKEN = 4
# Stamps that are not exact show no shorter hole.
LEAST_HOLE_SECONDS = 0.1


class Row(NamedTuple):
    counter: Optional[float]
    stamp: float
    values: Sequence[float]


def commonest(values: Sequence[float]) -> float:
    return Counter(values).most_common(1)[0][0]


class Clock:
    def __init__(self, rate: float):
        self.rate, self.next, self.lost, self.repeated = rate, 0, 0, 0
        self.learning, self.held, self.last = [], [], None
        # By how much the counter rises from packet to packet, or 0 without one; and the rows in a packet.
        self.step, self.rows, self.rows_seen, self.exact = 0, 1, 0, False
        self.least, self.most, self.wrapped = float("inf"), float("-inf"), False
        # How long after their time the last samples came. The least is the delay of the link.
        self.lags = deque(maxlen=max(1, round(10 * rate)))
        self.delay = 0.0

    def _learn(self, rows: Sequence[Row]) -> None:
        runs = [(value, len(list(run))) for value, run in groupby(row.counter for row in rows)]
        rises = [b - a for (a, _), (b, _) in zip(runs, runs[1:]) if b > a]
        if len(rises) >= 2 and rises.count(commonest(rises)) > len(runs) / 2:
            self.step, self.rows = commonest(rises), commonest([length for _, length in runs[1:]])
            self.rows_seen = max(0, self.rows - runs[0][1])
        steps = [(b.stamp - a.stamp) * self.rate for a, b in zip(rows, rows[1:])]
        self.exact = all(step > 0.5 and abs(step - round(step)) < 0.25 for step in steps)

    def _cycle(self) -> float:
        """In the counter's own units. Before its first wrap, it is taken to count in binary."""
        binary = 2 ** int(self.most).bit_length()
        if not self.wrapped or (self.least < 8 * self.step and binary - self.most <= 8 * self.step):
            return binary
        return self.most - self.least + self.step

    def _skipped(self, row: Row) -> Optional[int]:
        """How many samples are missing before a row; None if the row is a repeat or comes too late."""
        elapsed = row.stamp - self.last.stamp
        if not self.step:
            return max(0, round(elapsed * self.rate) - 1) if self.exact else 0
        self.least, self.most = min(self.least, row.counter, self.last.counter), max(self.most, row.counter, self.last.counter)
        rise = row.counter - self.last.counter
        if -MOST_OVERTAKEN * self.step <= rise <= 0 and elapsed < 0.5:
            return 0 if rise == 0 and self.rows_seen < self.rows else None
        self.wrapped = self.wrapped or rise < 0
        packets = round(rise % self._cycle() / self.step)
        skipped = max(0, packets * self.rows - self.rows_seen)
        self.rows_seen = 0
        if skipped / self.rate <= elapsed + 0.5:
            return skipped
        # The counter has been reset, so only the stamps can tell.
        return max(0, round(elapsed * self.rate) - self.rows)

    def _settle(self, ended: bool) -> list:
        """Releases the held samples once it is known whether they were only late, or followed a hole."""
        unit = max(1, round(self._cycle() / self.step) * self.rows) if self.step and self.most >= 0 else 1
        unit = unit if unit <= 10 * self.rate else 1
        lags = [row.stamp - index / self.rate for index, row in self.held]
        excess = min(lags) - self.delay if self.lags else 0
        if excess > max(LEAST_HOLE_SECONDS, unit / self.rate / 2):
            if not ended and self.held[-1][1].stamp - self.held[0][1].stamp < SETTLE_SECONDS:
                return []
            hole = round(excess * self.rate / unit) * unit
        else:
            hole = 0
        self.next, self.lost = self.next + hole, self.lost + hole
        for lag in lags:
            self.delay = min(self.delay, lag - hole / self.rate) if self.lags else lag
            self.lags.append(lag - hole / self.rate)
        released, self.held = [(index + hole, row.values) for index, row in self.held], []
        return released

    def place(self, rows: Sequence[Row], ended: bool = False) -> list:
        """Takes rows as they come, and gives (index, values) for those whose place is known by now."""
        if self.learning is not None:
            self.learning.extend(rows)
            if len(self.learning) < LEARN_SECONDS * self.rate and not ended:
                return []
            rows, self.learning = self.learning, None
            self._learn(rows)
        # A device's clock drifts, so the delay is that of the last ten seconds.
        self.delay = min(self.lags, default=0.0)
        placed = []
        for row in rows:
            skipped = self._skipped(row) if self.last else 0
            if skipped is None:
                self.repeated += 1
                continue
            self.held.append((self.next + skipped, row))
            self.next, self.lost, self.rows_seen, self.last = self.next + skipped + 1, self.lost + skipped, self.rows_seen + 1, row
            placed += self._settle(False)
        return placed + (self._settle(True) if ended and self.held else [])
