"""Stands in for pylsl, and opens no socket. It plays the rows of the JSON file that DEVICE names."""

import json
import os

DEVICE = json.load(open(os.environ["DEVICE"]))


class Element:
    def __init__(self, labels):
        self.labels = labels

    def child(self, _name):
        return self

    def child_value(self, _name):
        return self.labels[0] if self.labels else ""

    def next_sibling(self):
        return Element(self.labels[1:])


class Info:
    def name(self):
        return "headset"

    def nominal_srate(self):
        return 250.0

    def channel_count(self):
        return 2

    def desc(self):
        return Element(DEVICE.get("labels", []))


def resolve_byprop(_key, _value, minimum=1, timeout=None):
    return [Info()]


class StreamInlet:
    def __init__(self, _info):
        self.rows = DEVICE["rows"]

    def info(self):
        return Info()

    def pull_chunk(self, timeout=0.0):
        taken, self.rows = self.rows[:200], self.rows[200:]
        return [row[2:] for row in taken], [row[1] for row in taken]
