"""What a run, an audit and a judgement of claims give."""

from __future__ import annotations

import html
import io
import json
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from skybid import _core
from skybid._errors import translated
from skybid._requests import path_of, plain

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_FILES = ("run.json", "schemes.json", "summary.csv", "comparisons.csv", "series.csv", "trials.csv")
_CLAIMS_TEXTS = ("claim", "source", "stated")
_TEXT_COLUMNS = ("scheme", "baseline", *_CLAIMS_TEXTS)


def _frame(text: bytes) -> pd.DataFrame:
    # pandas takes longer to load than a small run takes, and the command line does not need it.
    import pandas as pd

    # Before 3.1, pandas may misread a number's last bit unless it is asked not to.
    is_exact = tuple(int(part) for part in pd.__version__.split(".")[:2]) >= (3, 1)
    exactly: dict[str, Any] = {} if is_exact else {"float_precision": "round_trip"}
    frame: pd.DataFrame = pd.read_csv(
        io.BytesIO(text), keep_default_na=False, na_values=[""], dtype=dict.fromkeys(_TEXT_COLUMNS, str), **exactly
    )
    return frame


class Result:
    """A run's tables as data frames, with the columns of its CSV files."""

    def __init__(self, results: _core.Results, files: dict[str, bytes], folder: str | None) -> None:
        self._results = results
        self._files = files
        if folder is not None:
            paths = [Path(folder, name) for name in _FILES if name not in files]
            self._files |= {path.name: path.read_bytes() for path in paths if path.exists()}

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Each scheme's mean, 95% interval and quantiles, for each metric and point."""
        return _frame(self._files["summary.csv"])

    @cached_property
    def comparisons(self) -> pd.DataFrame:
        """The subject less each other scheme, paired by trial."""
        return _frame(self._files["comparisons.csv"])

    @cached_property
    def series(self) -> pd.DataFrame:
        """Means for each slot or generation. It is empty for a model that has none."""
        swept = list(self.record["scenario"]["sweep"])
        header = ",".join([*swept, "scheme", "series", "step", "mean", "ci_low", "ci_high"])
        return _frame(self._files.get("series.csv", header.encode()))

    @cached_property
    def trials(self) -> pd.DataFrame | None:
        """Every trial's metrics, if the run had `keep_trials=True`."""
        return _frame(self._files["trials.csv"]) if "trials.csv" in self._files else None

    @cached_property
    def record(self) -> dict[str, Any]:
        """What `run.json` holds: the whole scenario, the machine and the time taken."""
        return dict(json.loads(self._files["run.json"]))

    def plot(
        self,
        metric: str | None = None,
        *,
        x: str | None = None,
        relative_to: str | None = None,
        average_over: str | None = None,
        series: str | None = None,
        title: str | None = None,
        ax: Axes | None = None,
        **figure: Any,
    ) -> Any:
        """Draws one of the report's charts; by default the headline metric, against the first swept key.

        It takes every key of a scenario's `[[figure]]`.
        Returns Matplotlib's axes, or an array of them if further swept keys need a panel each.
        """
        from skybid._plots import draw

        keys = dict(metric=metric, x=x, relative_to=relative_to, average_over=average_over, series=series, title=title)
        request = plain({key: value for key, value in (keys | figure).items() if value is not None}, "plot")
        return draw(json.loads(self._results.figure(request)), ax)

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the command line's tables, record, report and figures. Other results there need `overwrite`."""
        with translated():
            _core.save(self._files, self._results, path_of(folder, "folder"), bool(overwrite))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_result, (self._files,)

    def __repr__(self) -> str:
        return self._results.text()

    def _repr_html_(self) -> str:
        import pandas as pd

        heading, *rows = self._results.means()
        verdict = "".join(f"<p>{html.escape(line)}</p>" for line in self._results.verdict())
        return pd.DataFrame(rows, columns=heading).to_html(index=False) + verdict


def _restore_result(files: dict[str, bytes]) -> Result:
    return Result(_core.restore(files), files, None)


class Audit:
    """What an audit found."""

    def __init__(self, text: str, files: dict[str, bytes]) -> None:
        self._text = text
        self._files = files

    @cached_property
    def summary(self) -> pd.DataFrame:
        """How many markets break each promise of each scheme, with the columns of `audit.csv`."""
        return _frame(self._files["audit.csv"])

    @cached_property
    def counterexamples(self) -> dict[str, dict[str, Any]]:
        """The worst market for each broken promise, by "<scheme>_<property>". Its `note` tells what happens in it."""
        return {name: json.loads(self._files[f"counterexamples/{name}.json"]) for name in self.small_counterexamples}

    @cached_property
    def small_counterexamples(self) -> dict[str, dict[str, Any]]:
        """The same, shrunk until they can be checked by hand."""
        files = {Path(name).stem: text for name, text in self._files.items() if name.endswith("_small.json")}
        return {name.removesuffix("_small"): json.loads(text) for name, text in files.items()}

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the command line's files. Other results there need `overwrite`."""
        with translated():
            _core.save(self._files, None, path_of(folder, "folder"), bool(overwrite))

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{html.escape(market['note'])}</p>" for market in self.small_counterexamples.values())
        return self.summary.to_html(index=False, max_rows=200, na_rep="") + notes


class Claims:
    """The verdicts on a scenario's claims."""

    def __init__(self, text: str, files: dict[str, bytes], wordings: list[list[str]]) -> None:
        self._wordings = wordings
        self._text = text
        self._files = files

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each claim, with the columns of `claims.csv`."""
        frame = _frame(self._files["claims.csv"])
        # The file puts an apostrophe before a text that a spreadsheet would take for a formula.
        for column, texts in zip(_CLAIMS_TEXTS, zip(*self._wordings, strict=True), strict=True):
            frame[column] = frame[column].mask(frame[column].notna(), list(texts))
        return frame

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the command line's table, report and figures. Other results there need `overwrite`."""
        with translated():
            _core.save(self._files, None, path_of(folder, "folder"), bool(overwrite))

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self.summary.to_html(index=False, max_rows=200, na_rep="")


def load(folder: str | os.PathLike[str]) -> Result:
    """Reads a run's folder, from Python or from the command line. It needs none of the run's own schemes."""
    path = path_of(folder, "folder")
    with translated():
        return Result(_core.load(path), {}, path)
