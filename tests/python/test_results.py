import html
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from discount import discount
from first_fit import first_fit
from pandas.testing import assert_frame_equal

import skybid
from conftest import SOURCE

SMALL = {
    "double_auction": {"servers": 6},
    "stackelberg": {"generations": 5},
    "procurement": {"slots": 3},
    "bargaining": {"slots": 20},
    "mission_planning": {"areas": 1, "devices": 1},
}


def read(path):
    frame = pd.read_csv(path)
    exact = pd.read_csv(path, dtype=str)
    return frame.assign(**{name: exact[name].map(float) for name in frame.select_dtypes(float)})


def as_options(model):
    return [f"--set={name}={value}" for name, value in SMALL[model].items()]


@pytest.mark.parametrize("model", SMALL)
def test_frames_equal_the_command_lines_files(model, command):
    result = skybid.run(
        model, parameters=SMALL[model], sweep={"uavs": range(1, 3)}, trials=3.0, seed=4, keep_trials=True
    )
    assert list(Path().iterdir()) == []
    command(
        "run", model, *as_options(model), "--sweep=uavs=1,2", "--trials=3", "--seed=4", "--keep-trials", "--out=cli"
    )
    result.save("saved")
    tables = sorted(path.stem for path in Path("cli").glob("*.csv"))
    assert len(tables) >= 3
    for name in tables:
        assert_frame_equal(getattr(result, name), read(f"cli/{name}.csv"), check_exact=True)
        assert_frame_equal(getattr(skybid.load("cli"), name), getattr(result, name), check_exact=True)
        assert Path(f"saved/{name}.csv").read_bytes() == Path(f"cli/{name}.csv").read_bytes()
    assert [path.name for path in sorted(Path("saved/figures").iterdir())] == [
        path.name for path in sorted(Path("cli/figures").iterdir())
    ]


@pytest.mark.parametrize("model", SMALL)
def test_audit_sample_and_solve_equal_the_commands(model, command):
    market = skybid.sample(model, trial=2, parameters=SMALL[model])
    Path("market.json").write_text(command("sample", model, *as_options(model), "--trial=2"))
    assert market == json.loads(Path("market.json").read_text())
    assert skybid.solve(market) == skybid.solve("market.json") == json.loads(command("solve", "market.json"))

    found = skybid.audit(model, parameters=SMALL[model], trials=2)
    command("audit", model, *as_options(model), "--trials=2", "--out=cli")
    assert_frame_equal(found.summary, read("cli/audit.csv"), check_exact=True)
    files = {path.stem: json.loads(path.read_text()) for path in Path("cli").glob("counterexamples/*")}
    assert files == found.counterexamples | {
        f"{name}_small": small for name, small in found.small_counterexamples.items()
    }


def test_models_and_devices(command):
    assert list(skybid.models()) == list(SMALL)
    assert skybid.models("bargaining") == json.loads(command("models", "bargaining", "--json"))
    assert skybid.devices().iloc[0][["backend", "usable"]].tolist() == ["cpu", True]


def test_the_subject_is_the_users_scheme_unless_another_is_named():
    schemes = ["sbda_ld", first_fit]
    assert set(skybid.run("double_auction", schemes=schemes, trials=5).comparisons.scheme) == {"first_fit"}
    assert set(skybid.run("double_auction", schemes=schemes, trials=5, subject="sbda_ld").comparisons.scheme) == {
        "sbda_ld"
    }


def test_a_folder_opens_without_its_scheme(command):
    result = skybid.run("stackelberg", schemes=[discount, "dara"], trials=4)
    result.save("folder")
    report = Path("folder/report.html").read_text()
    command("report", "folder")
    assert Path("folder/report.html").read_text() == report
    assert repr(skybid.load("folder")) == repr(result)


def test_saving_loses_no_results():
    skybid.run("double_auction", trials=20).save("folder")
    skybid.run("double_auction", trials=20).save("folder")
    shorter = skybid.run("double_auction", trials=10)
    with pytest.raises(ValueError, match="holds other results; give overwrite=True"):
        shorter.save("folder")
    with pytest.raises(ValueError, match="a longer run"):
        skybid.run("double_auction", trials=10, out="folder")
    assert skybid.load("folder").summary.trials.max() == 20
    shorter.save("folder", overwrite=True)
    assert skybid.load("folder").summary.trials.max() == 10


def test_a_label_reaches_charts_and_a_reopened_report(command):
    label = r"_Mine $\\bad$ <b>"
    result = skybid.run(
        "double_auction",
        schemes=[skybid.scheme("double_auction", name="mine", label=label, batched=True)(first_fit), "tim"],
        sweep={"uavs": [9, 3], "servers": [4, 5]},
        trials=5,
    )
    for keys in [{}, {"kind": "distribution", "y_scale": "log"}, {"kind": "heat_map", "width": "double"}]:
        axes = result.plot(**keys)[0]
        axes.figure.savefig("chart.png")
    assert axes.get_title() == label
    assert axes.get_xlabel() == "Number of UAVs"
    assert "Mine" not in repr(result)
    result.save("folder")
    command("report", "folder")
    assert "$ &lt;b&gt;" in Path("folder/figures/trades_by_uavs.svg").read_text()


def test_a_scheme_that_raises_on_small_markets_still_gets_a_small_counterexample():
    def overcharges(market):
        return [(2, 0, 0, 2.0, 2.0)] if market.tasks[2, 0] and market.idle_apps[0, 0] else []

    found = skybid.audit("double_auction", schemes=overcharges, trials=20)
    small = found.small_counterexamples["overcharges_individual_rationality"]
    assert (len(small["market"]["uavs"]), len(small["market"]["servers"])) == (3, 1)
    assert "overcharges_individual_rationality" in skybid.audit(small, schemes=overcharges).counterexamples


def test_a_plot_shows_the_summary():
    result = skybid.run("double_auction", schemes=[first_fit, "optimal"], sweep={"uavs": [9, 3]}, trials=20)
    axes = result.plot("trades", title=r"$\notacommand$")
    axes.figure.savefig("chart.png")
    rows = result.summary.query("scheme == 'first_fit' and metric == 'trades'").sort_values("uavs")
    assert axes.lines[0].get_label() == "first_fit"
    assert axes.lines[0].get_xydata().tolist() == rows[["uavs", "mean"]].values.tolist()
    with pytest.raises(ValueError, match="did you mean social_welfare"):
        result.plot("social_wellfare")
    with pytest.raises(ValueError, match="not among this run's swept keys: uavs"):
        result.plot(x="servers")


def test_bars_panels_and_series():
    assert len(skybid.run("double_auction", trials=5).plot().patches) == 7
    result = skybid.run("bargaining", parameters={"slots": 8}, sweep={"uavs": [1, 2], "users": [3, 4, 5]}, trials=2)
    assert result.plot().shape == (3,)
    assert len(result.plot(series="user_qoe")[0].lines[0].get_xdata()) == 8


def test_a_notebook_shows_a_table():
    assert "<td>social_welfare</td>" in skybid.run("double_auction", trials=5)._repr_html_()
    assert "<td>truthfulness</td>" in skybid.audit("double_auction", trials=1)._repr_html_()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("model", "key", "name"), [("double_auction", "places", "sites"), ("procurement", "trace", "riders")]
)
def test_data_may_be_a_frame(model, key, name):
    path = SOURCE / f"scenarios/data/{name}.csv"
    frame = pd.read_csv(path, skiprows=0 if "," in path.read_text().splitlines()[0] else 1)
    from_path, from_frame = (
        skybid.run(model, parameters=SMALL[model], data={key: data}, trials=3).summary for data in (path, frame)
    )
    assert_frame_equal(from_frame, from_path, check_exact=True)
    assert not from_frame.equals(skybid.run(model, parameters=SMALL[model], trials=3).summary)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"parameters": {"uav": 3}}, "did you mean uavs"),
        ({"parameters": {"uavs": 2.5}}, "uavs = 2.5"),
        ({"parameters": {"uavs": float("nan")}}, "uavs = nan"),
        ({"parameters": {"uavs": object()}}, "give a number"),
        ({"parameters": 3}, "parameters = 3"),
        ({"uavs": 3}, "goes in parameters="),
        ({"trials": 2**70}, "too large"),
        ({"threads": 0}, "^threads: "),
        ({"schemes": ["sdba"]}, "did you mean"),
        ({"schemes": [discount]}, "is for stackelberg"),
        ({"schemes": [first_fit, first_fit]}, "two schemes are called first_fit"),
        ({"schemes": [lambda market: []]}, "has no name"),
        ({"schemes": [3]}, "3 is neither"),
        ({"schemes": ["tim"], "subject": "sbda"}, "not among the schemes"),
        ({"data": {"places": pd.DataFrame({"a": ["b"]})}}, "data frame 1"),
        ({"out": 3}, "not a path"),
    ],
)
def test_bad_input_is_a_value_error(keywords, message):
    with pytest.raises(ValueError, match=message):
        skybid.run("double_auction", **keywords)


def test_saved_trials_follow_a_longer_run():
    skybid.run("double_auction", trials=100, keep_trials=True).save("r")
    assert skybid.run("double_auction", trials=200, out="r").trials.trial.nunique() == 200


def test_a_generator_is_a_list_and_a_tilde_the_home_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    skybid.run("double_auction", sweep={"uavs": (2**i for i in range(3))}, trials=2).save("~/kept")
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
    assert skybid.load("~/kept").summary.uavs.unique().tolist() == [1, 2, 4]


@pytest.mark.parametrize(
    ("keyword", "advice"),
    [("uavs", "goes in parameters"), ("trails", "did you mean trials"), ("workers", "it has .*threads")],
)
def test_only_a_parameters_name_is_sent_to_parameters(keyword, advice):
    with pytest.raises(ValueError, match=advice):
        skybid.run("double_auction", **{keyword: 2})


def test_the_recorded_call_and_the_record_both_repeat_a_run():
    keys = {"parameters": {"servers": 3}, "sweep": {"uavs": [2, 5]}, "trials": 9000, "precision": "9%", "seed": 4}
    result = skybid.run("double_auction", schemes=["sbda_ld", first_fit], subject="sbda_ld", out="r", **keys)
    assert result.summary.trials.max() < 9000
    assert html.escape(result.record["command"]).replace("&#x27;", "&#39;") in Path("r/report.html").read_text()
    for again in (eval(result.record["command"]), skybid.run("r/run.json", schemes=["sbda_ld", first_fit])):
        assert again.comparisons.equals(result.comparisons)
    with pytest.raises(ValueError, match="is a user's scheme, which a record does not hold"):
        skybid.run("r/run.json")


def test_a_lead_is_stated_with_its_deficit(command):
    def subsidised(market):
        return [(0, 0, k, 0.0, 9.0) for k in range(4) if market.tasks[0, k] and market.idle_apps[0, k]]

    result = skybid.run("double_auction", schemes=[subsidised, "optimal"], trials=200, out="r")
    surplus = result.summary.query("metric == 'auctioneer_surplus'")["mean"].iloc[0]
    assert f"subsidised runs a deficit of {-surplus:.1f}" in repr(result)
    assert "optimal runs" not in repr(result)
    command("report", "r", "--latex")
    assert "runs a deficit" in Path("r/latex/table_social_welfare.tex").read_text()
    with pytest.warns(UserWarning, match="subsidised runs a deficit"):
        skybid.claims(
            {"model": "double_auction", "claim": [{"text": "x", "above": "optimal"}]}, schemes=subsidised, trials=9
        )


def test_a_finding_tells_its_numbers_apart():
    def rounded(market):
        able = market.tasks[0, 0] and market.idle_apps[0, 0]
        return [(0, 0, 0, 0, round(float(market.asks[0]), 4))] if able else []

    found = skybid.audit(
        "double_auction", schemes=[rounded], parameters={"ask": [0.2, 0.6], "uavs": 1, "servers": 1}, trials=40
    )
    note = found.counterexamples["rounded_individual_rationality"]["note"]
    receipt, cost = map(float, re.findall(r"0\.\d+", note))
    assert receipt < cost
