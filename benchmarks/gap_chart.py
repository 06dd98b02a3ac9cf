"""Draw the mean gap against time from the files that `instances --courses` wrote.

python -m benchmarks.gap_chart CHART.png COURSES.json...
"""

import argparse
import json
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")


def mean_course(courses: list[list[list[float]]]) -> tuple[np.ndarray, np.ndarray]:
    """From when every instance has a plan until the last one ends."""
    times = np.geomspace(max(each[0][0] for each in courses), max(each[-1][0] for each in courses), 200)
    gaps = []
    for seconds, gap in (np.array(each).T for each in courses):
        gaps.append(gap[np.searchsorted(seconds, times * (1 + 1e-9), side="right") - 1])
    return times, np.mean(gaps, axis=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chart", type=Path)
    parser.add_argument("courses", type=Path, nargs="+")
    arguments = parser.parse_args()
    records = [json.loads(path.read_text()) for path in arguments.courses]
    colours = dict(zip(dict.fromkeys(record["set"] for record in records), _COLOURS, strict=False))
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    for record in records:
        times, gaps = mean_course(record["courses"])
        longest = record["seconds"] == max(r["seconds"] for r in records if r["set"] == record["set"])
        label = f"{record['set'].title()}, {record['seconds']:g} s: {gaps[-1]:.2f}%"
        style = "-" if longest else ":"
        axes.plot(times, gaps, style, color=colours[record["set"]], marker="o", markevery=[-1], label=label)
    axes.set(xscale="log", xlabel="Seconds", ylabel="Mean gap to the best known cost, %", ylim=(-0.2, 3))
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(frameon=False, title="Set, time allowed: final gap", loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(arguments.chart, dpi=110)


if __name__ == "__main__":
    main()
