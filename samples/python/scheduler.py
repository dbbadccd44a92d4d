#!/usr/bin/env python3
"""Chooses relays by the OR criterion: each source takes the route whose worse hop is best.

    wpccn solve examples/network.json --algorithm-command "python3 samples/python/scheduler.py"
"""
import json
import sys


def gain(db):
    """The linear gain of a link. None means that there is no link."""
    return 0.0 if db is None else 10 ** (db / 10)


def strength(node, db):
    """What a node harvests, times the gain on which it sends."""
    return node["efficiency"] * gain(node["downlinkDb"]) * gain(db)


def choose(source, relays):
    """0 to send directly, 1 up for a relay, or None to leave the source out."""
    scores = [strength(source, source["directDb"])]
    for db, relay in zip(source["relayDb"], relays):
        scores.append(min(strength(source, db), strength(relay, relay["uplinkDb"])))
    return scores.index(max(scores)) if max(scores) > 0 else None


for line in sys.stdin:
    network = json.loads(line)
    relay_of = [choose(source, network["relays"]) for source in network["sources"]]
    print(json.dumps({"relayOf": relay_of}), flush=True)
