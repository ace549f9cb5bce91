#!/usr/bin/env python3
"""Sends a BrainFlow board or an LSL stream to a Phasewatch server.

It needs `pip install websocket-client`, and `brainflow` or `pylsl`. Keep phasewatch_clock.py beside it.
"""

import argparse
import json
import math
import os
import select
import signal
import sys
import time
import uuid
from collections import deque
from contextlib import closing
from typing import Iterable, Iterator, NamedTuple, Optional, Sequence

from phasewatch_clock import Clock, Row

POLL_SECONDS = 0.05
# Over all channels. Beyond it the oldest unacknowledged samples are dropped, and become a gap.
MOST_KEPT = 2**23


class Device(NamedTuple):
    name: str
    rate: float
    labels: Sequence[str]
    # Gives the rows that have come since it was last asked, and does not wait long.
    batches: Iterator[Sequence[Row]]


class Refused(Exception):
    """A fault that trying again would not mend."""


def say(message: str) -> None:
    print(f"phasewatch_send: {message}", file=sys.stderr)


def frames_of(placed: Sequence[tuple]) -> Iterator[tuple]:
    """Joins (index, values) into (index after the last sample, number of values, JSON)."""
    start = 0
    for at in range(1, len(placed) + 1):
        if at < len(placed) and placed[at][0] == placed[at - 1][0] + 1 and at - start < 512:
            continue
        columns = zip(*(values for _, values in placed[start:at]))
        data = [[float(value) if math.isfinite(value) else None for value in column] for column in columns]
        text = json.dumps({"type": "samples", "index": placed[start][0], "data": data})
        yield placed[at - 1][0] + 1, len(data) * (at - start), text
        start = at


class Sender:
    """Keeps samples until the server has acknowledged them, and resumes after a lost connection or a restart."""

    def __init__(self, url: str, hello: dict, token: Optional[str] = None):
        self.url, self.hello = url, {"type": "hello", "version": 1, "session": uuid.uuid4().hex, **hello}
        self.header = [f"Authorization: Bearer {token}"] if token else []
        self.kept, self.kept_values, self.socket, self.next_dial, self.cause = deque(), 0, None, 0.0, None

    def _forget_oldest(self) -> None:
        self.kept_values -= self.kept.popleft()[1]

    def _hear(self) -> str:
        reply = json.loads(self.socket.recv() or '{"type": "error", "message": "it was closed", "retry": true}')
        if reply["type"] == "error":
            raise (ConnectionError if reply.get("retry") else Refused)(reply["message"])
        if reply.get("next"):
            self.hello["resuming"] = True
        while self.kept and self.kept[0][0] <= reply.get("next", 0):
            self._forget_oldest()
        return reply["type"]

    def _exchange(self, texts: Iterable[str], ending: bool = False) -> bool:
        import websocket

        try:
            if not self.socket:
                if time.monotonic() < self.next_dial:
                    return False
                self.socket = websocket.create_connection(self.url, timeout=10, header=self.header, suppress_origin=True)
                self.socket.send(json.dumps(self.hello))
                self._hear()
                texts, self.cause = [text for _, _, text in self.kept], None
            for text in texts:
                self.socket.send(text)
            if ending:
                self.socket.send('{"type": "end"}')
                while self._hear() != "done":
                    pass
            while not ending and select.select([self.socket.sock], [], [], 0)[0]:
                self._hear()
            return True
        except (websocket.WebSocketException, OSError) as error:
            status = getattr(error, "status_code", None)
            if status in (401, 403, 404):
                raise Refused(f"the server answered with status {status}. Check the URL and the token") from None
            if str(error) != self.cause:
                say(f"no connection ({error}). Trying again.")
            if self.socket:
                self.socket.shutdown()
            self.socket, self.next_dial, self.cause = None, time.monotonic() + 0.5, str(error)
            return False

    def send(self, placed: Sequence[tuple]) -> None:
        frames = list(frames_of(placed))
        self.kept.extend(frames)
        self.kept_values += sum(count for _, count, _ in frames)
        while self.kept_values > MOST_KEPT:
            self._forget_oldest()
        self._exchange([text for _, _, text in frames])

    def end(self, patience_seconds: float = 30) -> None:
        deadline = time.monotonic() + patience_seconds
        while not self._exchange([], ending=True):
            if time.monotonic() > deadline:
                raise Refused("the server could not be reached, so the last samples were not sent")
            time.sleep(POLL_SECONDS)
        self.socket.close()


def brainflow_device(options: argparse.Namespace) -> Device:
    from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams

    name = options.board.upper().replace("-", "_")
    named = [board for board in BoardIds if board.name in (name, f"{name}_BOARD") or str(board.value) == options.board]
    if not named:
        raise Refused(f"BrainFlow has no board {options.board}. It has {', '.join(board.name for board in BoardIds)}")
    params = BrainFlowInputParams()
    for key, _, value in (param.partition("=") for param in options.param):
        if not hasattr(params, key):
            raise Refused(f"BrainFlow has no parameter {key}. It has {', '.join(vars(params))}")
        setattr(params, key, type(getattr(params, key))(value))
    board = BoardShim(named[0].value, params)
    layout = BoardShim.get_board_descr(board.get_board_id())
    rows = layout.get("eeg_channels") or layout.get("exg_channels")
    if not rows:
        raise Refused(f"{named[0].name} has no EEG channels")
    # Boards whose electrodes can be put anywhere, such as the Ganglion, have no names.
    labels = layout.get("eeg_names", "").split(",")
    counter, stamp = layout.get("package_num_channel"), layout["timestamp_channel"]

    def batches() -> Iterator[Sequence[Row]]:
        board.prepare_session()
        try:
            board.start_stream()
            while True:
                time.sleep(POLL_SECONDS)
                yield [
                    Row(None if counter is None else sample[counter], sample[stamp], [sample[row] for row in rows])
                    for sample in zip(*board.get_board_data())
                ]
        finally:
            board.release_session()

    labels = labels if len(labels) == len(rows) and all(labels) else [f"EEG {n + 1}" for n in range(len(rows))]
    return Device(named[0].name.lower(), layout["sampling_rate"], labels, batches())


def lsl_device(options: argparse.Namespace) -> Device:
    from pylsl import StreamInlet, resolve_byprop

    key, value = ("name", options.name) if options.name else ("type", "EEG")
    found = resolve_byprop(key, value, timeout=10)
    if len(found) != 1:
        names = ", ".join(info.name() for info in found) or "none"
        raise Refused(f"one LSL stream of {key} {value} is needed; found: {names}. Start it, or choose with --name")
    inlet = StreamInlet(found[0])
    info = inlet.info()
    if info.nominal_srate() <= 0:
        raise Refused(f"{info.name()} has no regular sampling rate")
    labels, channel = [], info.desc().child("channels").child("channel")
    for number in range(1, info.channel_count() + 1):
        labels.append(channel.child_value("label") or f"EEG {number}")
        channel = channel.next_sibling()
    counters = [options.counter.lower()] if options.counter else ["counter", "packet counter", "sample counter"]
    counter = next((c for c, label in enumerate(labels) if label.lower() in counters), None)
    if options.counter and counter is None:
        raise Refused(f"{info.name()} has no channel {options.counter}. It has {', '.join(labels)}")
    signals = [c for c in range(len(labels)) if c != counter]

    def batches() -> Iterator[Sequence[Row]]:
        while True:
            yield [
                Row(None if counter is None else sample[counter], stamp, [sample[c] for c in signals])
                for sample, stamp in zip(*inlet.pull_chunk(timeout=POLL_SECONDS))
            ]

    return Device(info.name(), info.nominal_srate(), [labels[c] for c in signals], batches())


def parse_options() -> argparse.Namespace:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--url", default="ws://127.0.0.1:8765", help="the server (default: %(default)s)")
    shared.add_argument("--token", default=os.environ.get("PHASEWATCH_TOKEN"), help="or set PHASEWATCH_TOKEN")
    shared.add_argument("--stream", help="its name on the server (default: the device's)")
    shared.add_argument("--labels", help="your own channel labels, such as Fp1,Fp2,O1,O2")
    shared.add_argument("--seconds", type=float, default=math.inf, help="how much to send (default: until Ctrl-C)")
    parser = argparse.ArgumentParser(description=__doc__)
    devices = parser.add_subparsers(dest="device", required=True)
    brainflow = devices.add_parser("brainflow", parents=[shared], help="send a BrainFlow board")
    brainflow.add_argument("--board", required=True, help="a name or an id, such as cyton, ganglion or synthetic")
    brainflow.add_argument("--param", action="append", default=[], help="of BrainFlow, such as serial_port=COM3")
    lsl = devices.add_parser("lsl", parents=[shared], help="send an LSL stream")
    lsl.add_argument("--name", help="of the LSL stream (default: the only one of type EEG)")
    lsl.add_argument("--counter", help="the channel that counts packets (default: one labelled Counter)")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    device = (brainflow_device if options.device == "brainflow" else lsl_device)(options)
    labels = [label.strip() for label in options.labels.split(",")] if options.labels else device.labels
    if len(labels) != len(device.labels):
        raise Refused(f"--labels must name {len(device.labels)} channels; got {len(labels)}")
    url = options.url.rstrip("/").replace("http", "ws", 1) if options.url.startswith("http") else options.url.rstrip("/")
    hello = {"stream": options.stream or device.name, "samplingRate": device.rate, "channels": labels}
    sender = Sender(url if url.count("/") > 2 else f"{url}/ingest", hello, options.token)
    clock, stops = Clock(device.rate), []

    def stop(number: int, _frame: object) -> None:
        stops.append(number)
        signal.signal(number, signal.SIG_DFL)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    with closing(device.batches) as batches:
        for rows in batches:
            sender.send(clock.place(rows))
            if stops or clock.next >= options.seconds * device.rate:
                break
    sender.send(clock.place([], ended=True))
    sender.end()
    say(f"sent {clock.next / device.rate:.1f} s; {clock.lost} samples were lost and {clock.repeated} repeated.")


if __name__ == "__main__":
    try:
        main()
    except ModuleNotFoundError as missing:
        package = missing.name.split(".")[0].replace("websocket", "websocket-client")
        say(f"{missing}. Install it with: pip install {package}")
        sys.exit(1)
    except Exception as fault:
        say(str(fault) or type(fault).__name__)
        sys.exit(1)
