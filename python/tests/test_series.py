"""Lists, arrays and pandas Series in place of files."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from support import LOAD_KW, PRICE, command, dispatch_study, fronts_bytes, hourly, run

import gridfront as gf


def load_of(load, **keys):
    return run(dispatch_study(load, 0.2, **keys)).schedule()["load_kw"]


@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Berlin"])  # The last has a clock change within the two days.
def test_series_and_their_file_give_the_same_bytes(zone):
    frame = pd.DataFrame({"load": hourly(LOAD_KW, tz=zone), "price": hourly(PRICE, tz=zone)})
    frame.to_csv("site.csv", index_label="time")
    study = dispatch_study({"file": "site.csv", "column": "load"}, {"file": "site.csv", "column": "price"}, seeds=2)
    Path("study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
    command("run", "study.yaml", "--out", "files", "--no-report")
    Path("site.csv").unlink()

    results = run(dispatch_study(frame["load"], frame["price"], seeds=2), out="arrays")
    assert fronts_bytes("arrays") == fronts_bytes("files")
    assert results.schedule().index.tolist() == frame.index.tz_localize(None).tolist()
    assert command("verify", "arrays").stdout.startswith("Verified")
    pd.testing.assert_frame_equal(gf.open("files").schedule(), results.schedule())


WHOLE_KW = np.arange(147, 99, -1)


@pytest.mark.parametrize(
    "load",
    [
        WHOLE_KW.tolist(),
        tuple(WHOLE_KW),
        range(147, 99, -1),
        WHOLE_KW.astype(np.uint8),
        WHOLE_KW.astype(np.float32),
        WHOLE_KW.astype(">f8"),
        WHOLE_KW.astype(object),
        WHOLE_KW.astype(float).repeat(3)[::3],
        WHOLE_KW[::-1].astype(float)[::-1],
        np.column_stack([WHOLE_KW, WHOLE_KW * 0.5])[:, 0],
        pd.Series(WHOLE_KW, dtype="Int64"),
        hourly(WHOLE_KW).to_period(),
        hourly(WHOLE_KW).rename(index=str),
        hourly(WHOLE_KW).iloc[::-1],
        {"values": WHOLE_KW.tolist()},
        {"values": WHOLE_KW * 1000, "unit": "W"},
        {"sum": [WHOLE_KW - 30, [30] * 48]},
    ],
)
def test_every_form_gives_the_same_load(load):
    assert load_of(load).tolist() == pytest.approx(WHOLE_KW.tolist(), rel=1e-15)


def test_a_time_index_sets_the_step_and_aligns_other_series():
    load = pd.Series(WHOLE_KW, index=pd.date_range("2024-06-02", periods=48, freq="30min"))
    price = hourly(np.arange(72) / 100, start="2024-06-01")
    schedule = run(dispatch_study(load, price)).schedule()
    assert schedule.index.tolist() == load.index.tolist()
    assert schedule["price"].tolist() == price["2024-06-02"].repeat(2).tolist()


@pytest.mark.parametrize(
    "load",
    [
        np.where(WHOLE_KW == 133, np.nan, WHOLE_KW),
        np.ma.masked_equal(WHOLE_KW, 133),
        pd.Series([None if kw == 133 else kw for kw in WHOLE_KW], dtype="Int64"),
        hourly(WHOLE_KW).drop(pd.Timestamp("2024-03-30 14:00")),
    ],
)
def test_a_gap_is_an_error_unless_it_is_filled(load):
    with pytest.raises(gf.InputError, match=r"array problem\.load.* 1 value is missing"):
        load_of(load)
    assert load_of({"values": load, "fill": "linear"}).tolist() == WHOLE_KW.tolist()


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (np.ones((24, 2)), r"has the shape \(24, 2\)"),
        (pd.DataFrame({"a": WHOLE_KW}), r"has the shape \(48, 1\)"),
        ([[1, 2], [3]], "rows of different lengths"),
        ([], "no values"),
        (np.array(["1", "2"]), "has the dtype"),
        (pd.Series(["1", "2"]), "holds '1'"),
        (WHOLE_KW * 1j, "has the dtype complex"),
        (hourly(WHOLE_KW).index, "has the dtype datetime"),
        ([1, np.inf], r"problem\.load:2: the value is inf"),
        (pd.Series([1, 2], index=["north", "south"]), 'the time is "north"'),
        (pd.Series([1, 2], index=pd.to_datetime(["2024-01-01", None])), r"problem\.load:2: the time is"),
        (pd.Series([1, 2], index=pd.to_timedelta([0, 1], unit="h")), "has a TimedeltaIndex"),
        ({"values": WHOLE_KW, "file": "load.csv"}, "both values and file"),
        ({"values": WHOLE_KW, "unti": "MW"}, "did you mean unit"),
    ],
)
def test_a_bad_series_is_named(load, message):
    with pytest.raises(gf.InputError, match=message):
        load_of(load)


def test_an_array_that_is_no_series_is_a_list():
    assert run(dispatch_study(seeds=np.array([4, 7]))).runs["seed"].tolist() == [4, 7]
    assert load_of({"daily": WHOLE_KW[:24]}, budget={"evaluations": 1}).iloc[24:48].tolist() == WHOLE_KW[:24].tolist()


def test_arrays_in_overrides_cases_and_sweeps():
    def loads(results):
        return [results.schedule(solution)["load_kw"].tolist() for solution in results.table("cases")["compromise"]]

    low, high = WHOLE_KW.tolist(), (2 * WHOLE_KW).tolist()
    assert loads(run(dispatch_study(), overrides={"problem.load": low})) == [low]
    assert loads(run(dispatch_study(), overrides={"problem": dispatch_study(high)["problem"]})) == [high]
    assert loads(run(dispatch_study(cases={"a": {"problem.load": low}, "b": {"problem.load": high}}))) == [low, high]
    assert loads(run(dispatch_study(sweep={"problem.load": [low, high]}))) == [low, high]
    assert loads(run(dispatch_study(low, sweep={"problem.load.scale": np.array([1, 2])}))) == [low, high]


def test_an_array_as_validation_data():
    results = run(dispatch_study(WHOLE_KW, 0.2, validation={"problem.load": WHOLE_KW + 10}))
    (row,) = results.validation.itertuples()
    assert row.tuning_cost == results.fronts["cost"].item()
    assert row.cost - row.tuning_cost == pytest.approx(48 * 10 * 0.2 * 0.9)  # Imports cost 0.9 times the price.


def test_an_override_says_which_keys_it_drops(capsys):
    study = dispatch_study({"daily": 0.1, "unit": "MW"})
    run(study, overrides={"problem.load": WHOLE_KW}, quiet=False)
    assert "which drops daily and unit" in capsys.readouterr().err


def test_changed_values_do_not_resume_a_folder():
    run(dispatch_study(LOAD_KW), out="out")
    with pytest.raises(gf.InputError, match=r"the data of problem\.load has changed"):
        run(dispatch_study(LOAD_KW + 1), out="out")
