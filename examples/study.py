"""Tests a scheduler of your own against three of dagwatt's on 400 random graphs, and saves a plot as study.png."""

import matplotlib.pyplot as plt
import pandas as pd

import dagwatt


def energy_delay(request: dagwatt.Request, plan: dagwatt.Plan) -> None:
    """Put each task where its energy times its finish time is least."""
    for task in request.tasks_by_rank():
        hosts = request.hosts(task)
        scores = [request.cost(task, host).energy * plan.finish_time(task, host) for host in hosts]
        plan.place(task, hosts[scores.index(min(scores))])


algorithms = (dagwatt.Scheduler(energy_delay, frequency="soea"), "heft+soea", "peft+soea", "mert")
rows = dagwatt.sweep("random", algorithms, size=50, processors=8, ccr=[0.1, 1, 5, 10], instances=100, eta=0.9)
print(pd.DataFrame(rows.pairs).to_string(index=False))

figure, axes = plt.subplots(1, 2, figsize=(9, 3.5), layout="constrained")
for name, means in pd.DataFrame(rows.means).groupby("algorithm"):
    for axis, column, title in zip(axes, ["slr", "energy"], ["Schedule length ratio", "Energy"], strict=True):
        axis.errorbar(means["ccr"], means[column], means[f"{column}_ci95"], label=name, marker=".", capsize=3)
        axis.set(xscale="log", xlabel="Communication-to-computation ratio", ylabel=title)
axes[0].legend()
figure.savefig("study.png")
