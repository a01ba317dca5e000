"""What a decision's labels and masks say is honoured or refused, and never dropped."""

import itertools
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest

import skybid

COLUMNS = ["buyer", "seller", "task_type", "payment", "receipt"]
FULL = {"uavs": 3, "servers": 3, "task_probability": 1, "idle_probability": 1}
ROWS = pd.DataFrame([[0, 1, 2, 0.5, 0.4], [2, 0, 1, 0.75, 0.25]], columns=COLUMNS)


def trades_of(decision, model="double_auction", parameters=FULL):
    scheme = skybid.Scheme(model, lambda market: decision, name="mine")
    return skybid.solve(skybid.sample(model, parameters=parameters), schemes=[scheme])["schemes"]["mine"]["trades"]


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: {"trades": frame[::-1]},
        lambda frame: list(frame.itertuples(index=False)),
        lambda frame: [row for _, row in frame.iterrows()],
    ],
)
def test_columns_go_by_their_names_in_any_order(form):
    expected = trades_of(ROWS.values.tolist())
    assert len(expected) == 2
    for order in itertools.permutations(COLUMNS):
        assert trades_of(form(ROWS[list(order)])) == expected


def test_other_names_go_by_their_places_unless_one_of_ours_is_misplaced():
    assert trades_of(ROWS[COLUMNS[::-1]].rename(columns=str.title)) == trades_of(ROWS)
    with pytest.warns(UserWarning, match="are taken for"):
        assert trades_of(ROWS.set_axis(["uav", "seller", "k", "pays", "gets"], axis=1)) == trades_of(ROWS)
    with pytest.raises(ValueError, match="their order is"):
        trades_of([namedtuple("Trade", "uav server k receipt pays")(0, 1, 2, 0.4, 0.5)])


def test_a_masked_row_is_no_trade():
    masked = np.ma.masked_array(ROWS.values, mask=[[True] * 5, [False] * 5])
    assert trades_of(masked) == trades_of(list(masked)) == trades_of(ROWS[1:])
    assert trades_of(np.ma.masked_array(ROWS.values, mask=True)) == []


@pytest.mark.parametrize(
    ("decision", "message"),
    [
        (np.ma.masked_greater(ROWS.values, 1), "masked entries"),
        ({"seller": np.ma.masked_all((3, 4)), "payment": 1, "receipt": 1}, "masked entries"),
        ({"seller": pd.DataFrame(-np.ones((3, 4)))[::-1], "payment": 1, "receipt": 1}, "labels out of order"),
        ({"trades": ROWS, "payment": 1}, "payment beside trades"),
    ],
)
def test_what_is_unclear_is_refused(decision, message):
    with pytest.raises(ValueError, match=message):
        trades_of(decision)


def test_awards_take_one_form_too():
    with pytest.raises(ValueError, match="payment beside awards"):
        trades_of({"awards": [], "payment": 1}, "procurement", {"slots": 1})
