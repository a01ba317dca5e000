"""SVG, LaTeX and Matplotlib draw the same lines, bands and markers."""

import itertools
import random
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.collections import PolyCollection

import skybid

PROBES = np.linspace(0.013, 0.987, 41)


class Drawing:
    """In shares of the frame. A path is an array of points, in which NaN makes a gap."""

    def __init__(self):
        self.lines, self.bands, self.markers = [], [], []

    def crossings(self, paths):
        """Where the paths meet each of some verticals, with all that is outside the frame on its edge."""
        found = [[] for _ in PROBES]
        for path in paths:
            for (x0, y0), (x1, y1) in itertools.pairwise(path):
                for place in np.flatnonzero((min(x0, x1) <= PROBES) & (max(x0, x1) > PROBES) & np.isfinite(y0 + y1)):
                    found[place].append(np.clip(y0 + (y1 - y0) * (PROBES[place] - x0) / (x1 - x0), 0, 1))
        return [sorted(heights) for heights in found]

    def visible_markers(self):
        return np.array([point for point in self.markers if min(point) > -0.01 and max(point) < 1.01]).reshape(-1, 2)


def scaler(tex):
    def share(axis, values):
        mode, low, high = re.search(rf"{axis}mode=(\w+), {axis}min=(\S+), {axis}max=(\S+),", tex).groups()
        scale = np.log if mode == "log" else np.asarray
        return (scale(np.asarray(values, float)) - scale(float(low))) / (scale(float(high)) - scale(float(low)))

    return lambda x, y: np.column_stack([share("x", x), share("y", y)])


def read_latex(tex, table):
    drawing = Drawing()
    for options, x, y in re.findall(r"\\addplot\[(.*)\]\n  table\[x=(\w+), y=(\w+)\]", tex):
        points = scaler(tex)(table[x], table[y])
        if "fill opacity" in options:
            drawing.bands.append(points)
        elif "only marks" not in options:
            drawing.lines.append(points)
        if "fill opacity" not in options and not options.endswith("mark=none"):
            drawing.markers += [point for point in points if np.isfinite(point).all()]
    return drawing


def read_axes(axes, tex):
    drawing = Drawing()
    for line in axes.lines:
        drawing.lines.append(scaler(tex)(*line.get_data()))
        drawing.markers += list(drawing.lines[-1][line.get_markevery()])
    bands = [collection for collection in axes.collections if isinstance(collection, PolyCollection)]
    drawing.bands = [scaler(tex)(*band.get_paths()[0].vertices.T) for band in bands]
    return drawing


def read_svg(text):
    def points_of(element):
        return np.array(re.findall(r"-?[\d.]+", element.get("d")), float).reshape(-1, 2)

    elements = list(ElementTree.fromstring(text).iter())
    (left, top), _, (right, bottom) = points_of(next(own for own in elements if own.get("stroke") == "#444"))[:3]
    drawing = Drawing()
    # The legend comes before the grid.
    for element in elements[next(i for i, own in enumerate(elements) if own.get("stroke") == "#e4e4e4") :]:
        if element.tag.endswith("circle"):
            centre = np.array([element.get("cx"), element.get("cy")], float)
            drawing.markers.append((centre - (left, bottom)) / (right - left, top - bottom))
        elif element.tag.endswith("path"):
            points = (points_of(element) - (left, bottom)) / (right - left, top - bottom)
            if element.get("stroke-width") == "1.6":
                drawing.lines.append(points)
            elif element.get("fill-opacity") == "0.2":
                drawing.bands.append(points)
    return drawing


def cases():
    """With gaps, lone points, intervals that reach below 0, thinned markers, and limits far from the means."""
    yield {"uavs": [0, 50]}, {"y_limits": [0, 0.03]}
    chance = random.Random(1)
    for _ in range(24):
        uavs = chance.sample(range(40), chance.choice([3, 6, 30]))
        figure = {
            "metric": chance.choice(["social_welfare", "task_completion_rate", "auctioneer_surplus"]),
            "kind": chance.choice(["means", "distribution"]),
            "x_scale": chance.choice(["linear", "log"]),
            "y_scale": chance.choice(["linear", "log"]),
        }
        if chance.random() < 0.5:
            figure["y_limits"] = chance.choice([[0.001, 0.003], [0.05, 0.2], [0.3, 0.31]])
        if chance.random() < 0.3:
            figure["x_limits"] = [10, chance.choice([10.3, 30])]
        yield {"uavs": uavs}, figure


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("sweep", "figure"), list(cases()))
def test_all_three_draw_the_same(sweep, figure, command):
    # Its marker is the circle.
    keys = {"schemes": "tim", "parameters": {"task_probability": 0.05}, "trials": 3, "out": "r"}
    result = skybid.run("double_auction", sweep=sweep, figure=[figure], **keys)
    command("report", "r", "--latex")
    (svg,) = Path("r/figures").iterdir()
    tex = Path(f"r/latex/{svg.stem}.tex").read_text()
    table = pd.read_csv(f"r/latex/{svg.stem}.dat", sep=" ", comment="%") if "addplot" in tex else None
    # LaTeX draws a very narrow logarithmic axis as a linear one.
    asked = re.sub(r"([xy])mode=\w+", lambda mode: f"{mode[1]}mode={figure.get(mode[1] + '_scale', 'linear')}", tex)
    slack = 1e-6 if asked == tex else 0.01
    exact = read_axes(result.plot(**figure), asked)
    pyplot.close("all")
    latex, picture = read_latex(tex, table), read_svg(svg.read_text())
    for part in ("lines", "bands"):
        expected = exact.crossings(getattr(exact, part))
        for heights, own in zip(expected, latex.crossings(getattr(latex, part)), strict=True):
            assert own == pytest.approx(heights, abs=slack), part
        # SVG rounds to a tenth of a pixel, which a steep line makes more of, so its corners are compared.
        corners = [np.concatenate([np.empty((0, 2)), *getattr(own, part)]) for own in (exact, picture)]
        corners[0] = corners[0][np.isfinite(corners[0]).all(axis=1)]
        distances = np.abs(corners[0][:, None] - corners[1][None]).max(axis=2)
        assert all((distances.min(axis=axis, initial=9) < 1e-3).all() for axis in (0, 1)), part
    assert len(picture.bands) == len(latex.bands) == len(exact.bands)
    for other in (latex, picture):
        assert other.visible_markers() == pytest.approx(exact.visible_markers(), abs=1e-3 + slack)


def test_a_clipped_line_keeps_its_mean_in_latex(command):
    figure = {"y_limits": [0, 0.3]}
    result = skybid.run(
        "double_auction", schemes="optimal", sweep={"uavs": [0, 50]}, trials=200, figure=[figure], out="r"
    )
    command("report", "r", "--latex")
    table = pd.read_csv("r/latex/social_welfare_by_uavs.dat", sep=" ", comment="%")
    slope = result.summary.query("metric == 'social_welfare'")["mean"].iloc[1] / 50
    assert table.y0[1] == pytest.approx(slope * table.x0[1])
    assert table.y0[1] == pytest.approx(9.975, abs=1e-3)
