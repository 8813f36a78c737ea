"""Draw the points of the scaling benchmark: plot.py POINTS.json DIR. Prints the names of the files as JSON."""

import json
import sys
from itertools import product
from pathlib import Path
from typing import Any

import matplotlib  # type: ignore[import-not-found]
from matplotlib.figure import Figure  # type: ignore[import-not-found]

PLOTS = {  # the field of a point, its unit, and the label of the axis
    "calls": ("calls", 1, "oracle calls an element"),
    "time": ("seconds", 1, "seconds in the solver"),
    "memory": ("peak_bytes", 1e6, "peak memory, MB"),
}
ALGORITHMS = {
    "ene-nguyen": {"color": "#0072b2", "marker": "o"},
    "continuous-greedy": {"color": "#d55e00", "marker": "x"},
}
GRADIENTS = {"exact": "-", "sampled": "--"}


def draw(points: list[dict[str, Any]], field: str, unit: float, label: str, path: Path) -> None:
    """A panel for each workload, and in it a line for each algorithm and kind of gradient."""
    workloads = list(dict.fromkeys(point["workload"] for point in points))
    figure = Figure((max(6.0, 2.2 * len(workloads)), 3.4), layout="constrained")
    (panels,) = figure.subplots(1, len(workloads), sharex=True, sharey=True, squeeze=False)
    for workload, panel in zip(workloads, panels, strict=True):
        for (algorithm, style), (gradient, dashes) in product(ALGORITHMS.items(), GRADIENTS.items()):
            key = workload, algorithm, gradient
            line = [point for point in points if (point["workload"], point["algorithm"], point["gradient"]) == key]
            sizes, figures = [point["elements"] for point in line], [point[field] / unit for point in line]
            panel.plot(sizes, figures, dashes, label=f"{algorithm}, {gradient}", markersize=4, **style)
        panel.set(title=workload, xlabel="elements", xscale="log", yscale="log")
        panel.grid(color="#e6e6e6")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel(label)
    columns = 4 if len(workloads) > 3 else 2
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=columns, frameon=False)
    figure.savefig(path, metadata={"Date": None})


def main(source: str, folder: str) -> None:
    matplotlib.rcParams.update({"font.size": 9, "svg.hashsalt": "submod"})  # the same points give the same file
    points, paths = json.loads(Path(source).read_text()), [Path(folder, f"scaling-{name}.svg") for name in PLOTS]
    Path(folder).mkdir(parents=True, exist_ok=True)
    for (field, unit, label), path in zip(PLOTS.values(), paths, strict=True):
        draw(points, field, unit, label, path)
    print(json.dumps({"files": list(map(str, paths))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
