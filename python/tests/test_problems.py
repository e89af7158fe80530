"""Built-in problems and users' own, in evaluate, optimize, studies, pymoo and pygmo."""

import multiprocessing
import pickle
import shutil
import traceback
from pathlib import Path

import numpy as np
import pytest
from support import LOAD_KW, QUICKSTART, SMALL, VILLAGE, dispatch_study, run, zdt1, zdt1_problem

import gridfront as gf

TWO_DAYS = {"problem.hours": 48}


@pytest.fixture(scope="module")
def village():
    return gf.problem(VILLAGE, overrides=TWO_DAYS, quiet=True)


def sample(problem, rows):
    return np.random.default_rng(1).uniform(problem.lower, problem.upper, (rows, len(problem.lower)))


def test_a_built_in_problem_matches_its_formula():
    problem = gf.problem({"type": "zdt1"})
    x = sample(problem, 150)
    objectives, violation = problem.evaluate(x)
    np.testing.assert_allclose(objectives, zdt1(x), rtol=1e-13)
    assert violation.tolist() == [0] * 150
    assert repr(problem) == "<gridfront.Problem zdt1: 30 variables; minimise f1, minimise f2>"


def test_optimize_and_evaluate_give_the_front_of_a_study():
    results = run(QUICKSTART, overrides=SMALL | {"baseline": None, "budget.evaluations": 2000})
    front = results.fronts.query("algorithm == 'pso' and seed == 2")[["profit", "self_sufficiency"]]
    problem = gf.problem(QUICKSTART, overrides=TWO_DAYS, quiet=True)
    assert problem.maximise == ["profit", "self_sufficiency"]
    result = gf.optimize(problem, "pso", evaluations=2e3, seed=2)
    np.testing.assert_array_equal(result.objectives, front)
    np.testing.assert_array_equal(problem.evaluate(result.variables)[0], front)
    assert list(result.to_frame().columns) == problem.objectives + problem.variables


def test_evaluate_ignores_layout_and_threads(village):
    x = sample(village, 70).astype(np.float32).clip(village.lower, village.upper)
    expected = np.column_stack(village.evaluate(x, threads=1))
    assert (expected[:, 1] > 0).any() and (expected[:, 1] == 0).any()
    unaligned = np.frombuffer(b"\0" + x.tobytes(), offset=1).reshape(x.shape)
    rounded = np.where(village.integer, x.round(), x)
    for form in [
        np.asfortranarray(x),
        x.repeat(2, axis=1)[:, ::2],
        x.astype(np.float32),
        x.tolist(),
        unaligned,
        rounded,
    ]:
        np.testing.assert_array_equal(np.column_stack(village.evaluate(form, threads=3)), expected)
    objectives, violation = village.evaluate(x[5])
    assert [*objectives, violation] == expected[5].tolist()
    assert [part.shape for part in village.evaluate(x[:0])] == [(0, 1), (0,)]


@pytest.mark.parametrize("value", [np.nan, np.inf, -1, 1e9])
def test_evaluate_refuses_a_value_outside_the_bounds(village, value):
    x = sample(village, 200)
    x[150, 0] = value
    with pytest.raises(gf.InputError, match=r"x\[150, 0\] is .*solar\.rated_kw must be between 0 and 1000"):
        village.evaluate(x)
    assert village.evaluate(np.nextafter(village.upper, np.inf))[0] == village.evaluate(village.upper)[0]


@pytest.mark.parametrize(
    "x", [np.zeros((3, 2)), np.zeros((2, 3, 5)), 1.0, [], None, "12345", np.zeros((1, 5), complex)]
)
def test_evaluate_refuses_a_wrong_shape_or_dtype(village, x):
    with pytest.raises(gf.InputError, match="^x has the (shape|dtype)"):
        village.evaluate(x)


def test_a_pickle_needs_no_files():
    Path("data").mkdir()
    np.savetxt("data/load.csv", LOAD_KW)
    problem = gf.problem(dispatch_study({"file": Path("data/load.csv")}), quiet=True)
    shutil.rmtree("data")
    for each in [problem, zdt1_problem()]:
        copy = pickle.loads(pickle.dumps(each))
        assert repr(copy) == repr(each)
        np.testing.assert_array_equal(copy.evaluate(sample(each, 9))[0], each.evaluate(sample(each, 9))[0])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_problem_works_in_another_process(village, method):
    x = sample(village, 200)
    expected = village.evaluate(x)[0]
    with multiprocessing.get_context(method).Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply(village.evaluate, [x])[0], expected)


def test_a_function_gets_whole_generations_and_reaches_the_true_front():
    sizes = []

    def counted(x):
        sizes.append(len(x))
        objectives = zdt1(x)
        x[:] = np.nan  # The array is the function's own.
        return np.asfortranarray(objectives)

    result = gf.optimize(zdt1_problem(counted), "nsga2", evaluations=6010, population=40)
    assert sizes == [40] * 150 + [10]
    f1, f2 = result.objectives.T
    assert len(f1) > 100 and np.abs(f2 - (1 - np.sqrt(f1))).mean() < 0.01
    np.testing.assert_array_equal(zdt1(result.variables), result.objectives)


def test_constraints_integers_and_maximising():
    def plan(x):
        return x @ [5, 4], np.column_stack([x @ [6, 4] - 24, x @ [1, 2] - 6])

    problem = gf.Problem(plan, 0, [10, 10], "profit", maximise="profit", integer=True, variables=["a", "b"])
    best = max((5 * a + 4 * b, a, b) for a in range(11) for b in range(11) if 6 * a + 4 * b <= 24 and a + 2 * b <= 6)
    result = gf.optimize(problem, "ga", evaluations=1000)
    assert result.to_frame().to_numpy().tolist() == [list(best)]
    assert repr(result) == "<gridfront.OptimizeResult: 1 solution from 1000 evaluations; profit 20>"
    assert problem.evaluate([[10, 0], [0, 4], [1, 1]])[1].tolist() == [36 + 4, 2, 0]


def test_nans_count_as_infeasible():
    with pytest.warns(gf.StudyWarning, match="of 500 evaluations gave a NaN"):
        result = gf.optimize(gf.Problem(lambda x: np.where(x < 0.5, np.nan, x), 0, 1), evaluations=500)
    assert 0.5 <= result.objectives.item() < 0.51
    with pytest.warns(gf.StudyWarning, match="every evaluation gave a NaN"):
        result = gf.optimize(gf.Problem(lambda x: (x, x * np.nan), 0, 1), evaluations=200)
    assert result.variables.shape == (0, 1)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: None, "returned None"),
        (lambda x: 1.0, r"the shape \(\); it must be \(100, 2\)"),
        (lambda x: zdt1(x).T, r"the shape \(2, 100\)"),
        (lambda x: zdt1(x)[1:], r"the shape \(99, 2\)"),
        (lambda x: tuple(zdt1(x).T), "column_stack"),
        (lambda x: (zdt1(x), 0), "violations of the shape"),
        (lambda x: zdt1(x).astype(str), "has the dtype"),
        (lambda x: zdt1(x) + 1j, "has the dtype"),
        (lambda x: {"f1": 1}, "holds"),
    ],
)
def test_a_wrong_result_is_named(function, message):
    with pytest.raises(gf.InputError, match=message):
        gf.optimize(zdt1_problem(function))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": 3}, "callable"),
        ({"lower": [0, 0, 0]}, r"lower has the shape \(3,\), upper has the shape \(2,\)"),
        ({"lower": [], "upper": []}, "one element for each"),
        ({"lower": [2, 0]}, "x1 has the bounds 2 and 1"),
        ({"lower": np.nan}, "must be finite"),
        ({"upper": np.inf}, "must be finite"),
        ({"objectives": []}, "at least one objective"),
        ({"objectives": 2}, "list of different names"),
        ({"objectives": ["f", "f"]}, "list of different names"),
        ({"maximise": "g"}, "not among the objectives"),
        ({"integer": [0, 2]}, "True or False"),
    ],
)
def test_a_wrong_declaration_is_named(arguments, message):
    with pytest.raises(gf.InputError, match=message):
        gf.Problem(**{"function": zdt1, "lower": [0, 0], "upper": [1, 1]} | arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "nsga"}, "did you mean nsga2"),
        ({"populaton": 10}, "did you mean population"),
        ({"population": 1}, "population is 1"),
        ({"evaluations": 0}, "evaluations is 0"),
        ({"seed": 1.5}, "seed is 1.5"),
        ({"problem": zdt1}, "must come from"),
    ],
)
def test_a_wrong_option_is_named(arguments, message):
    with pytest.raises(gf.InputError, match=message):
        gf.optimize(**{"problem": zdt1_problem()} | arguments)


@pytest.mark.parametrize(
    "call",
    [
        gf.optimize,
        lambda problem: run({"problem": problem}),
        lambda problem: [problem.evaluate(problem.lower) for _ in range(9)],
    ],
)
def test_an_exception_comes_back_as_itself(call):
    calls, error = [], LookupError("my own")

    def failing(x):
        calls.append(x)
        if len(calls) == 3:
            raise error
        return zdt1(x)

    with pytest.raises(LookupError) as caught:
        call(zdt1_problem(failing))
    assert caught.value is error and len(calls) == 3
    assert traceback.extract_tb(error.__traceback__)[-1].name == "failing"
    assert len(gf.optimize(zdt1_problem(), evaluations=100).objectives) > 0


def test_a_study_of_a_function_has_a_report_and_opens_without_it():
    study = {"problem": zdt1_problem(), "algorithms": ["pso", "ga"], "seeds": 2, "budget": {"evaluations": 500}}
    results = run(study, out="out", report=True)
    front = results.fronts.query("algorithm == 'ga' and seed == 2")[["f1", "f2"]]
    np.testing.assert_array_equal(front, gf.optimize(zdt1_problem(), "ga", evaluations=500, seed=2).objectives)
    assert "pso" in Path("out/report.html").read_text()
    assert gf.open("out", problems=zdt1_problem()).verify()
    assert gf.open("out").plot_fronts().has_data()
    with pytest.raises(gf.InputError, match="needs the gridfront.Problem named zdt1"):
        gf.open("out").verify()

    with pytest.warns(gf.StudyWarning, match="problem zdt1.* has changed"):
        run(study | {"problem": zdt1_problem(lambda x: 2 * zdt1(x))}, out="out")
    with pytest.raises(gf.InputError, match="upper was 1 and is now 2"):
        run(study | {"problem": gf.Problem(zdt1, [0] * 5, 2, ["f1", "f2"])}, out="out")


def test_cases_may_have_different_functions():
    def shifted(by, name):
        return gf.Problem(lambda x: x**2 + by, -1, 1, name=name)

    study = {"problem": shifted(1, "one"), "algorithms": ["pso"], "seeds": 1, "budget": {"evaluations": 500}}
    results = run(study | {"cases": {"a": {}, "b": {"problem": shifted(2, "two")}}})
    assert results.fronts["f"].tolist() == pytest.approx([1, 2], abs=1e-3)
    with pytest.raises(gf.InputError, match="two problems named one"):
        run(study | {"cases": {"b": {"problem": shifted(2, "one")}}})


def test_pymoo_minimises_and_keeps_the_constraint(village):
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize

    dispatch = gf.problem(QUICKSTART, overrides=TWO_DAYS, quiet=True)
    for problem, sign in [(dispatch, -1), (village, 1)]:
        found = minimize(problem.to_pymoo(), NSGA2(pop_size=20), ("n_gen", 5), seed=1, save_history=True)
        objectives, violation = problem.evaluate(found.X)
        np.testing.assert_array_equal(found.F, sign * objectives)
        assert not violation.any()


def test_pygmo_minimises_and_keeps_the_constraint(village):
    import pygmo

    dispatch = gf.problem(QUICKSTART, overrides=TWO_DAYS, quiet=True)
    nsga2 = pygmo.nsga2(gen=3, seed=1)
    nsga2.set_bfe(pygmo.bfe())
    population = pygmo.algorithm(nsga2).evolve(pygmo.population(dispatch.to_pygmo(), 20, seed=1))
    np.testing.assert_array_equal(population.get_f(), -dispatch.evaluate(population.get_x())[0])

    population = pygmo.algorithm(pygmo.de(gen=10, seed=1)).evolve(pygmo.population(village.to_pygmo(), 20, seed=1))
    objectives, violation = village.evaluate(population.champion_x)
    assert (population.champion_f, violation) == (objectives, 0)

    too_small = village.upper / 100
    objectives, violation = village.evaluate(too_small)
    assert violation > 0 and village.to_pygmo().fitness(too_small) > 1e20
    assert pygmo.problem(village.to_pygmo(constraint=True)).fitness(too_small).tolist() == [*objectives, violation]
