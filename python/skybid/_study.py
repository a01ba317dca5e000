"""The commands, as functions."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from skybid import _core
from skybid._errors import translated
from skybid._exit import awaited_at_exit
from skybid._progress import Progress
from skybid._requests import SchemeOrName, Source, make_request, path_of, plain
from skybid._results import Audit, Claims, Result

if TYPE_CHECKING:
    import pandas as pd


def _call_that_repeats(request: _core.Request, name: str, trial: int | None, point: dict[str, Any]) -> str:
    action = "skybid.audit" if request.command == "skybid.audit" else "skybid.solve"
    source = repr(request.source) if isinstance(request.source, str) else "market" if request.is_market else "scenario"
    words = [source] if request.is_market else [source, f"trial={trial}"]
    if "seed" in request.keys:
        words.append(f"seed={request.keys['seed']}")
    if parameters := request.keys.get("parameters", {}) | point:
        words.append(f"parameters={parameters}")
    if "data" in request.keys:
        words.append("data=data" if request.frames else f"data={request.keys['data']}")
    market = ", ".join(words) if request.is_market else f"skybid.sample({', '.join(words)})"
    return f"{action}({market}, schemes=[{name}])"


@contextmanager
def _study(
    command: str, source: Source, arguments: Mapping[str, Any], *, is_market: bool = False
) -> Iterator[_core.Request]:
    request = make_request(f"skybid.{command}", source, arguments, is_market=is_market)
    request.observer = progress = Progress(command, quiet=bool(arguments.get("quiet")))
    try:
        with awaited_at_exit(), translated(lambda name, trial, point: _call_that_repeats(request, name, trial, point)):
            yield request
    finally:
        progress.erase()


def _source(scenario: Source | None, model: str | None) -> Source:
    if scenario is not None and model is None:
        return scenario
    if scenario is None and model is not None:
        return {"model": model}
    raise ValueError("give one scenario: a model's name, a shipped scenario's, a file or a dict")


def run(
    scenario: Source | None = None,
    *,
    model: str | None = None,
    schemes: Iterable[SchemeOrName] | SchemeOrName | None = None,
    subject: SchemeOrName | None = None,
    parameters: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    data: Mapping[str, Any] | None = None,
    trials: float | None = None,
    precision: float | str | None = None,
    seed: int | None = None,
    title: str | None = None,
    figure: Iterable[Mapping[str, Any]] | None = None,
    keep_trials: bool = False,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    backend: str | None = None,
    matching: str | None = None,
    threads: int | None = None,
    devices: Iterable[int] | int | None = None,
    batch: int | None = None,
    quiet: bool = False,
    **unknown: object,
) -> Result:
    """Compares schemes over many random markets.

    `scenario` is a model's name, a shipped scenario's, a TOML file, a run.json, or a dict of the same keys. The
    keywords are a scenario's keys and the command line's options.

    Nothing is written without `out`, and with it a run continues.
    """
    with _study("run", _source(scenario, model), locals()) as request:
        results, files = _core.run(request)
    return Result(results, files, request.out)


def audit(
    scenario: Source | None = None,
    *,
    model: str | None = None,
    schemes: Iterable[SchemeOrName] | SchemeOrName | None = None,
    subject: SchemeOrName | None = None,
    parameters: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    data: Mapping[str, Any] | None = None,
    trials: float | None = None,
    seed: int | None = None,
    title: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    backend: str | None = None,
    matching: str | None = None,
    threads: int | None = None,
    devices: Iterable[int] | int | None = None,
    batch: int | None = None,
    quiet: bool = False,
    **unknown: object,
) -> Audit:
    """Tests each scheme's promises, over the markets of a scenario or on one market: a dict or a JSON file."""
    arguments = dict(locals())
    source = _source(scenario, model)
    is_market = "market" in source if isinstance(source, Mapping) else _core.is_market_file(path_of(source, "scenario"))
    with _study("audit", source, arguments, is_market=is_market) as request:
        return Audit(*_core.audit(request))


def claims(
    scenario: Source,
    *,
    robustness: int = 0,
    schemes: Iterable[SchemeOrName] | SchemeOrName | None = None,
    subject: SchemeOrName | None = None,
    parameters: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    data: Mapping[str, Any] | None = None,
    trials: float | None = None,
    seed: int | None = None,
    title: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    backend: str | None = None,
    matching: str | None = None,
    threads: int | None = None,
    devices: Iterable[int] | int | None = None,
    batch: int | None = None,
    quiet: bool = False,
    **unknown: object,
) -> Claims:
    """Judges the claims of a scenario, or for a model's name those of its paper.

    `robustness` judges each again at that many settings of `uncertain`. `schemes` brings your own, which the claims
    may then name; a claim that names no scheme is about the first of them.
    """
    arguments = dict(locals())
    source = scenario if isinstance(scenario, Mapping) else _core.claims_source(path_of(scenario, "scenario"))
    with _study("claims", source, arguments) as request:
        if robustness:
            request.call = f"{request.call[:-1]}, robustness={robustness})"
        return Claims(*_core.claims(request, plain(robustness, "robustness")))


def sample(
    scenario: Source | None = None,
    trial: int = 0,
    *,
    model: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    data: Mapping[str, Any] | None = None,
    seed: int | None = None,
    backend: str | None = None,
    quiet: bool = False,
    **unknown: object,
) -> dict[str, Any]:
    """The market file of one trial; of the first point, if there is a sweep."""
    with _study("sample", _source(scenario, model), locals()) as request:
        return dict(json.loads(_core.sample(request, plain(trial, "trial"))))


def solve(
    market: Source,
    *,
    schemes: Iterable[SchemeOrName] | SchemeOrName | None = None,
    parameters: Mapping[str, Any] | None = None,
    backend: str | None = None,
    threads: int | None = None,
    quiet: bool = False,
    **unknown: object,
) -> dict[str, Any]:
    """Clears one market, a dict or a JSON file, and gives each scheme's metrics and decisions."""
    with _study("solve", market, locals(), is_market=True) as request:
        return dict(json.loads(_core.solve(request)))


def models(name: str | None = None) -> dict[str, Any]:
    """One model's parameters, schemes, metrics and shipped scenarios; or those of every model, by its name."""
    return dict(json.loads(_core.models(None if name is None else plain(str(name), "name"))))


def devices() -> pd.DataFrame:
    """The CPU and each GPU. `problem` says why one cannot be used, or why there is no CUDA."""
    import pandas as pd

    return pd.DataFrame(json.loads(_core.devices()))
