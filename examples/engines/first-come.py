#!/usr/bin/env python3
"""A policy as a program: haulbench simulate uncertain.json --engine exec:examples/engines/first-come.py

It is started for each scenario, and answers every line of JSON with one line. It decides as first-come.js does:
each truck that stands ready takes the best-paying load at its location.
"""

import json
import sys


def gain(load, truck):
    reward = load.get("ownReward", {}).get(truck["vehicleClass"])
    return 0 if reward is None or load["from"] != truck["location"] else reward + load["penalty"]


def decide(terms, state):
    period = state["period"]
    left = {row["load"]: row["count"] for row in state["loads"]}
    loaded = []
    for truck in state["trucks"]:
        free = truck["count"] if truck["period"] == period else 0
        for load in sorted(left, key=lambda load: -gain(terms[load], truck)):
            count = min(free, left[load])
            if count > 0 and gain(terms[load], truck) > 0:
                loaded.append({"load": load, "period": period, "vehicleClass": truck["vehicleClass"], "count": count})
                free -= count
                left[load] -= count
    return {"loaded": loaded}


def answer(message):
    # Without the flush, the answer would wait in a buffer while haulbench waits for it.
    print(json.dumps(message), flush=True)


def main():
    instance = json.loads(sys.stdin.buffer.readline())["instance"]
    terms = {load["id"]: load for load in instance["loads"]}
    answer({})
    for line in sys.stdin.buffer:
        answer(decide(terms, json.loads(line)["state"]))


if __name__ == "__main__":
    main()
