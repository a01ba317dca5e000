"""Draws the report's charts with Matplotlib."""

import math
import warnings
from typing import Any

import numpy as np

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.ticker import MaxNLocator, NullFormatter
except ImportError as error:
    raise ImportError("plotting needs Matplotlib; install it with `pip install matplotlib`") from error


def _columns(samples: dict[str, Any], *names: str) -> list[Any]:
    return [np.array(samples[name], dtype=float) for name in names]


def _draw_tiles(axes: Axes, plot: dict[str, Any], layer: dict[str, Any]) -> None:
    grid = np.full((len(plot["y_categories"]), len(plot["categories"])), np.nan)
    x, y, value = _columns(layer["samples"], "x", "y", "value")
    grid[y.astype(int), x.astype(int)] = value
    shades = LinearSegmentedColormap.from_list("shades", plot["shade_colours"])
    low, high = plot["shades"]
    image = axes.imshow(grid, origin="lower", aspect="auto", cmap=shades, vmin=low, vmax=high)
    axes.figure.colorbar(image, ax=axes).set_label(plot["shade_label"], parse_math=False)


def _draw_layer(axes: Axes, layer: dict[str, Any]) -> Any:
    """Returns what a legend would show for it."""
    x, y, low, high = _columns(layer["samples"], "x", "y", "low", "high")
    colour = layer["colour"]
    marker = (layer["corners"], int(layer["is_star"]), -360 * layer["turn"]) if layer["corners"] else "o"
    if layer["mark"] == "bars":
        return axes.bar(x, y, yerr=np.abs([y - low, high - y]), color=colour, capsize=3)[0]
    if layer["mark"] == "boxes":
        axes.hlines(y, x - 0.4, x + 0.4, color="black")
        return axes.bar(x, high - low, bottom=low, color=colour, alpha=0.4)[0]
    if layer["mark"] == "dots":
        axes.vlines(x, low, high, color=colour)
        return axes.plot(x, y, label=layer["label"], color=colour, marker=marker, linestyle="none")[0]
    for band in layer["bands"]:
        outline = np.column_stack(_columns(band, "x", "y"))
        axes.add_collection(PolyCollection([outline], color=colour, alpha=0.2, linewidth=0))
    if layer["whiskers"]["x"]:
        axes.vlines(*_columns(layer["whiskers"], "x", "low", "high"), color=colour)
    return axes.plot(
        x,
        y,
        label=layer["label"],
        color=colour,
        marker=marker,
        markevery=layer["marked"],
        linestyle=(0, layer["dashes"]) if layer["dashes"] else "-",
    )[0]


def _scale_axes(axes: Axes, plot: dict[str, Any], panel: dict[str, Any]) -> None:
    for name, axis, categories in (("x", axes.xaxis, plot["categories"]), ("y", axes.yaxis, plot["y_categories"])):
        scale = plot[f"{name}_scale"]
        if scale["is_logarithmic"]:
            axes.set(**{f"{name}scale": "log"})
            axis.set_minor_formatter(NullFormatter())
        if scale["is_logarithmic"] or categories:
            axis.set_ticks(scale["ticks"], scale["tick_labels"], parse_math=False)
        elif name == "x" and all(float(x).is_integer() for layer in panel["layers"] for x in layer["samples"]["x"]):
            axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        if scale["limits"]:
            axes.set(**{f"{name}lim": scale["limits"]})
    if plot["has_turned_labels"]:
        pyplot.setp(axes.get_xticklabels(), rotation=40, horizontalalignment="right")


def _draw_panel(axes: Axes, plot: dict[str, Any], panel: dict[str, Any]) -> None:
    named = []
    for layer in panel["layers"]:
        if layer["mark"] == "tiles":
            _draw_tiles(axes, plot, layer)
        elif layer["samples"]["x"]:
            artist = _draw_layer(axes, layer)
            if layer["label"]:
                named.append((artist, layer["label"].replace("$", r"\$")))
    # Users' text is never taken for a formula.
    axes.set_title(panel["title"] or plot["title"], parse_math=False)
    axes.set_xlabel(plot["x_label"], parse_math=False)
    axes.set_ylabel(plot["y_label"], parse_math=False)
    _scale_axes(axes, plot, panel)
    if plot["marked_y"] is not None:
        axes.axhline(plot["marked_y"], color="grey", linewidth=0.8)
    if named:
        axes.legend(*zip(*named, strict=True))


def draw(plot: dict[str, Any], axes: Axes | None) -> Any:
    for note in plot["notes"]:
        warnings.warn(note, stacklevel=3)
    panels = plot["panels"]
    if len(panels) == 1 and axes is not None:
        _draw_panel(axes, plot, panels[0])
        return axes
    if axes is not None:
        raise ValueError(f"this chart has {len(panels)} panels; leave out ax, or average over a swept key")
    columns = plot["columns"]
    rows = math.ceil(len(panels) / columns)
    width = plot["width_inches"] or max(4.5 * columns, 6.4)
    figure = pyplot.figure(figsize=(width, min(0.78 * width / columns, 4.8) * rows), layout="constrained")
    if len(panels) > 1:
        figure.suptitle(plot["title"], parse_math=False)
    all_axes: list[Axes] = []
    for place, panel in enumerate(panels):
        all_axes.append(figure.add_subplot(rows, columns, place + 1, sharey=all_axes[0] if place else None))
        _draw_panel(all_axes[-1], plot, panel)
    return all_axes[0] if len(panels) == 1 else np.array(all_axes)
