"""Draws the report's charts with Matplotlib."""

import math
from typing import Any

import numpy as np

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.ticker import MaxNLocator, ScalarFormatter
except ImportError as error:
    raise ImportError("plotting needs Matplotlib; install it with `pip install matplotlib`") from error

_MOST_MARKERS = 25


def _draw_layer(axes: Axes, layer: dict[str, Any]) -> None:
    x, y, half = (np.array(layer[name], dtype=float) for name in ("x", "y", "half_width"))
    if layer["is_bars"]:
        axes.bar(x, y, yerr=half, color=layer["colour"], capsize=3)
        return
    marker = (layer["corners"], int(layer["is_star"]), -360 * layer["turn"]) if layer["corners"] else "o"
    axes.plot(
        x,
        y,
        label=layer["label"],
        color=layer["colour"],
        marker=marker,
        markevery=max(1, math.ceil(len(x) / _MOST_MARKERS)),
        linestyle=(0, layer["dashes"]) if layer["dashes"] else "-",
    )
    axes.fill_between(x, y - half, y + half, color=layer["colour"], alpha=0.2, linewidth=0)


def _draw_panel(axes: Axes, plot: dict[str, Any], panel: dict[str, Any]) -> None:
    for layer in panel["layers"]:
        _draw_layer(axes, layer)
    # Users' text is never taken for a formula.
    axes.set_title(panel["title"] or plot["title"], parse_math=False)
    axes.set_xlabel(plot["x_label"], parse_math=False)
    axes.set_ylabel(plot["y_label"], parse_math=False)
    if plot["categories"]:
        axes.set_xticks(range(len(plot["categories"])), plot["categories"], parse_math=False)
    elif plot["has_logarithmic_x"]:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(ScalarFormatter())
    elif all(float(x).is_integer() for layer in panel["layers"] for x in layer["x"]):
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if plot["marked_y"] is not None:
        axes.axhline(plot["marked_y"], color="grey", linewidth=0.8)
    if any(layer["label"] for layer in panel["layers"]):
        axes.legend()


def draw(plot: dict[str, Any], axes: Axes | None) -> Any:
    panels = plot["panels"]
    if len(panels) == 1:
        axes = pyplot.subplots(layout="constrained")[1] if axes is None else axes
        _draw_panel(axes, plot, panels[0])
        return axes
    if axes is not None:
        raise ValueError(f"this chart has {len(panels)} panels; leave out ax, or average over a swept key")
    columns = min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    figure = pyplot.figure(figsize=(4.5 * columns, 3.5 * rows), layout="constrained")
    figure.suptitle(plot["title"], parse_math=False)
    for place, panel in enumerate(panels):
        _draw_panel(figure.add_subplot(rows, columns, place + 1, sharey=figure.axes[0] if place else None), plot, panel)
    return np.array(figure.axes)
