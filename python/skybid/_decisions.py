"""Turns what a scheme returns into arrays of numbers, and loses nothing that masks or labels say."""

import reprlib
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from skybid._progress import levels_to_caller

# By name: an array, or words for what was given in its place. A decision that is one array alone has the name "".
Reply = dict[str, NDArray[np.float64] | str]


class RowForm(NamedTuple):
    """A decision that is a table, whose rows may come in any order."""

    name: str
    columns: tuple[str, ...]


ROW_FORMS = {
    "double_auction": RowForm("trades", ("buyer", "seller", "task_type", "payment", "receipt")),
    "procurement": RowForm("awards", ("bid", "payment")),
}
_BARE = (list, tuple, np.ndarray, int, float)


class _UnclearError(ValueError):
    pass


def _is_masked(value: Any) -> bool:
    return isinstance(value, np.ma.MaskedArray) and bool(np.ma.getmaskarray(value).any())


def _labels_of(row: Any) -> list[Any] | None:
    """Of a named tuple, or of a frame's row."""
    if hasattr(row, "_fields"):
        return list(row._fields)
    return list(row.index) if hasattr(row, "iloc") else None


def _places_of(labels: list[Any], form: RowForm) -> list[int]:
    """Columns go by our names if they have them all, and otherwise by their places, where no name may say otherwise."""
    names = [label.strip().lower().replace(" ", "_") if isinstance(label, str) else label for label in labels]
    if len(names) == len(form.columns) and set(names) == set(form.columns):
        return [names.index(name) for name in form.columns]
    if any(name in form.columns and form.columns.index(name) != place for place, name in enumerate(names)):
        raise _UnclearError(f"the columns {labels} (their order is {list(form.columns)})")
    if len(names) == len(form.columns) and any(isinstance(name, str) for name in names):
        warnings.warn(f"the columns {labels} are taken for {list(form.columns)}", stacklevel=levels_to_caller())
    return list(range(len(labels)))


def _as_rows(table: Any, form: RowForm) -> Any:
    if hasattr(table, "columns"):
        return np.asarray(table)[:, _places_of(list(table.columns), form)] if len(table) > 0 else []
    if _labels_of(table) is not None and np.ndim(table) == 1:
        return table  # One row alone, which the engine refuses.
    if isinstance(table, np.ma.MaskedArray) and table.ndim == 2:
        return table[~np.ma.getmaskarray(table).all(axis=1)]
    if not isinstance(table, list | tuple) or all(type(row) in _BARE for row in table):
        return table
    rows = []
    for row in table:
        if (labels := _labels_of(row)) is not None:
            rows.append(np.asarray(row)[_places_of(labels, form)])
        elif not (_is_masked(row) and np.ma.getmaskarray(row).all()):
            rows.append(row)
    return rows


def _require_plain_order(labelled: Any) -> None:
    for axis in labelled.axes:
        if axis.dtype.kind in "iu" and not axis.is_monotonic_increasing:
            raise _UnclearError("labels out of order (entries go by their places, so use sort_index() or to_numpy())")


def _as_array(value: Any) -> NDArray[Any]:
    if type(value) not in _BARE or (isinstance(value, list | tuple) and value and type(value[0]) not in _BARE):
        if any(map(_is_masked, value if isinstance(value, list | tuple) else [value])):
            raise _UnclearError("masked entries (say what they stand for, as filled(-1) does)")
        if hasattr(value, "iloc"):
            _require_plain_order(value)
    if isinstance(value, np.ndarray | list | tuple) or not hasattr(value, "__dlpack__"):
        return np.asarray(value)
    try:
        return np.from_dlpack(value)
    except (BufferError, RuntimeError):
        return np.from_dlpack(value, device="cpu")


def as_numbers(value: Any, form: RowForm | None = None) -> NDArray[np.float64] | str:
    try:
        array = _as_array(value if form is None else _as_rows(value, form))
    except _UnclearError as unclear:
        return f"an array with {unclear}"
    except (BufferError, RuntimeError, TypeError, ValueError) as error:
        return f"{reprlib.repr(value)} ({error})"
    if array.dtype.kind not in "biuf":
        return reprlib.repr(value)
    return np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


def as_reply(decision: Any, form: RowForm | None) -> Reply:
    if not isinstance(decision, Mapping):
        return {"": as_numbers(decision, form)}
    reply: Reply = {}
    for name in decision:
        key = ascii(name)[1:-1] if isinstance(name, str) else ascii(name)
        reply[key] = as_numbers(decision[name], form if form and key == form.name else None)
    return reply
