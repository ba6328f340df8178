"""Replays a schedule in SimGrid, and prints when each copy finishes there.

It reads {"project": ..., "slots": ...} from standard input. Of the slots it takes only the
processors, the frequencies and each processor's order; SimGrid works out every time.
"""

import itertools
import json
import sys
from typing import Any

import simgrid

SETTINGS = ["network/model:CM02", "network/crosstraffic:0", "network/TCP-gamma:1e30"]

given = json.load(sys.stdin)
project: dict[str, Any] = given["project"]
slots: list[dict[str, Any]] = given["slots"]
tasks = {task["id"]: task for task in project["tasks"]}

engine = simgrid.Engine(["replay", "--log=root.thresh:error", *(f"--cfg={setting}" for setting in SETTINGS)])
zone = simgrid.NetZone.create_full_zone("board")
hosts = {
    processor["id"]: zone.create_host(processor["id"], float(processor["speed"])).seal()
    for processor in project["processors"]
}
for ends in itertools.combinations(hosts, 2):
    stated = next(link for link in project["links"] if set(link.get("between", ends)) == set(ends))
    link = zone.create_link(" ".join(ends), float(stated["bandwidth"])).set_latency(float(stated["latency"]))
    link.set_sharing_policy(simgrid.Link.SharingPolicy.FATPIPE, None).seal()
    zone.add_route(hosts[ends[0]].netpoint, hosts[ends[1]].netpoint, None, None, [simgrid.LinkInRoute(link)], True)
zone.seal()

sizes = {(edge["from"], edge["to"]): edge["bytes"] for edge in project["edges"]}
arrivals = [simgrid.Semaphore(0) for _ in slots]
finishes = [0.0] * len(slots)


def message(sender: int, receiver: int) -> int | None:
    """The bytes that one copy waits for from another, if it waits for it. A job waits for the one before it."""
    one, other = slots[sender], slots[receiver]
    if one["task"] == other["task"] and one["job"] + 1 == other["job"]:
        return 0
    return sizes.get((one["task"], other["task"])) if one["job"] == other["job"] else None


def send(sender: int, receiver: int) -> None:
    source, target = (slots[copy]["processor"] for copy in (sender, receiver))
    if source != target and message(sender, receiver):
        simgrid.Comm.sendto(hosts[source], hosts[target], message(sender, receiver))
    arrivals[receiver].release()


def work(processor: str) -> None:
    own = [copy for copy, slot in enumerate(slots) if slot["processor"] == processor]
    for copy in sorted(own, key=lambda copy: slots[copy]["start"]):
        slot, task = slots[copy], tasks[slots[copy]["task"]]
        simgrid.this_actor.sleep_until(slot["job"] * task["period"] + task.get("release", 0))
        for sender in range(len(slots)):
            if message(sender, copy) is not None:
                arrivals[copy].acquire()
        simgrid.this_actor.execute(task["time"] / slot["frequency"])
        finishes[copy] = simgrid.Engine.clock
        for receiver in range(len(slots)):
            if message(copy, receiver) is not None:
                simgrid.Actor.create("send", hosts[processor], send, copy, receiver)


for name, host in hosts.items():
    simgrid.Actor.create(name, host, work, name)
engine.run()
print(json.dumps(finishes))
