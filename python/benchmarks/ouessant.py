"""The time to reach a given LCOE with nothing unserved: gridfront against fcmaes and SciPy on a numba simulator.

Every search is timed up to the generation that reaches the target, once with its default settings and once tuned. All
get the same tuning: three populations times three values of their main setting, tried on seeds that are not timed.
"""

import contextlib
import itertools
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from fcmaes import bitecpp, cmaescpp, crfmnescpp, decpp
from ouessant_model import read_series, simulate_all
from scipy.optimize import Bounds, differential_evolution

import gridfront as gf

TARGET_LCOE = 0.2075
MAX_EVALUATIONS = 6400  # A search that needs more counts as never reaching the target.
TUNING_SEEDS = range(101, 108)
TIMED_SEEDS = range(1, 16)
REPETITIONS = 3  # The shortest counts, as other processes only ever add time.
# The peers minimise lcoe + PENALTY * unserved_share. A smaller generator saves about 140 times the share that it leaves
# unserved, so the optimum is feasible.
PENALTY = 1000

Options = dict[str, Any]
Outcome = tuple[float, float]  # Seconds and evaluations.
NOT_REACHED = (math.inf, math.inf)


class Ended(Exception):
    """Ends a search from within its objective."""


@dataclass
class Watch:
    """Counts evaluations, and ends the search at the target or at the limit."""

    evaluations: int = 0
    has_reached: bool = False

    def see(self, lcoe: np.ndarray, unserved: np.ndarray) -> None:
        self.evaluations += len(lcoe)
        self.has_reached = bool(((lcoe <= TARGET_LCOE) & (unserved == 0)).any())
        if self.has_reached or self.evaluations >= MAX_EVALUATIONS:
            raise Ended


def scipy_search(objective: Any, count: int, seed: int, options: Options) -> None:
    fixed = {"tol": 0, "polish": False, "vectorized": True, "updating": "deferred"}
    differential_evolution(lambda columns: objective(columns.T), [(0, 1)] * count, rng=seed, **fixed, **options)


def fcmaes_search(kind: Any, objective: Any, count: int, seed: int, options: Options) -> None:
    search = kind(count, Bounds([0] * count, [1] * count), rg=np.random.default_rng(seed), **options)
    while (rows := search.ask()) is not None and len(rows) > 0:
        search.tell(objective(rows))


def time_peer(search: Any, series: np.ndarray, upper: np.ndarray, seed: int, options: Options) -> Outcome:
    watch = Watch()

    def objective(unit_rows: np.ndarray) -> Any:
        lcoe, unserved = simulate_all(np.ascontiguousarray(unit_rows.clip(0, 1) * upper), series).T
        watch.see(lcoe, unserved)
        return lcoe + PENALTY * unserved

    start = time.perf_counter()
    with contextlib.suppress(Ended):
        search(objective, len(upper), seed, options)
    return (time.perf_counter() - start, watch.evaluations) if watch.has_reached else NOT_REACHED


def time_ours(algorithm: str, problem: gf.Problem, threads: int, seed: int, options: Options) -> Outcome:
    """optimize() stops at a budget, so a first run finds the budget. The search's course does not depend on it."""
    watch = Watch()

    def watched(x: np.ndarray) -> Any:
        objectives, violation = problem.evaluate(x, threads=threads)
        watch.see(objectives[:, 0], violation)
        return objectives, violation

    run: Callable[..., gf.OptimizeResult] = partial(gf.optimize, seed=seed, threads=threads, quiet=True, **options)
    with contextlib.suppress(Ended):
        run(gf.Problem(watched, problem.lower, problem.upper), algorithm, evaluations=MAX_EVALUATIONS)
    if not watch.has_reached:
        return NOT_REACHED
    start = time.perf_counter()
    result = run(problem, algorithm, evaluations=watch.evaluations)
    seconds = time.perf_counter() - start
    if result.objectives[0, 0] > TARGET_LCOE:
        raise RuntimeError("the timed run has not repeated the watched one")
    return seconds, watch.evaluations


@dataclass
class Search:
    name: str
    time: Callable[[int, Options], Outcome]
    choices: dict[str, list[Any]]

    def tuned_options(self) -> Options:
        grid = [dict(zip(self.choices, values, strict=True)) for values in itertools.product(*self.choices.values())]
        # The settings take turns, so that a change in the machine's load falls on all alike.
        seconds = [[self.time(seed, options)[0] for options in grid] for seed in TUNING_SEEDS]
        return grid[int(np.argmin(np.median(seconds, axis=0)))]


def all_searches(problem: gf.Problem, series: np.ndarray, threads: int) -> list[Search]:
    """Our DE comes first. Each has the populations that suit it, as SIMD lanes favour larger ones."""

    def peer(name: str, search: Any, **choices: list[Any]) -> Search:
        return Search(name, partial(time_peer, search, series, problem.upper), choices)

    def ours(algorithm: str, **choices: list[Any]) -> Search:
        return Search(f"gridfront {algorithm.upper()}", partial(time_ours, algorithm, problem, threads), choices)

    sizes = [8, 16, 32]
    return [
        ours("de", population=[16, 32, 64], strategy=["current_to_pbest", "best", "rand"]),
        ours("pso", population=[16, 32, 64], acceleration=[2.05, 2.1, 2.2]),
        # SciPy's population is popsize times the four variables.
        peer("SciPy DE", scipy_search, popsize=[2, 4, 8], mutation=[(0.5, 1), (0.4, 0.8), (0.3, 0.6)]),
        peer("fcmaes DE", partial(fcmaes_search, decpp.DE_C), popsize=sizes, f=[0.5, 0.4, 0.6]),
        peer("fcmaes CMA-ES", partial(fcmaes_search, cmaescpp.ACMA_C), popsize=sizes, input_sigma=[0.3, 0.2, 0.1]),
        peer(
            "fcmaes CR-FM-NES", partial(fcmaes_search, crfmnescpp.CRFMNES_C), popsize=sizes, input_sigma=[0.3, 0.2, 0.1]
        ),
        peer("fcmaes BiteOpt", partial(fcmaes_search, bitecpp.Bite_C), batch_size=[2, 8, 32], popsize=[0, 12, 16]),
    ]


def print_race(title: str, entrants: list[tuple[Search, Options]]) -> None:
    outcomes: list[list[Outcome]] = [[] for _ in entrants]
    for seed in TIMED_SEEDS:
        for (search, options), own in zip(entrants, outcomes, strict=True):
            own.append(min(search.time(seed, options) for _ in range(REPETITIONS)))
    print(f"{title:<34}{'reached':>8}{'evaluations':>13}{'milliseconds':>14}{'times ours':>12}")
    ours_s = statistics.median(seconds for seconds, _ in outcomes[0])
    for (search, options), own in zip(entrants, outcomes, strict=True):
        seconds, evaluations = (statistics.median(column) for column in zip(*own, strict=True))
        reached = f"{len(own) - own.count(NOT_REACHED)}/{len(own)}"
        print(
            f"{search.name:<34}{reached:>8}{evaluations:>13.0f}{1000 * seconds:>14.1f}{seconds / ours_s:>12.1f}", end=""
        )
        print("".join(f"  {key}={value}" for key, value in options.items()))


def measure(shared: Path, threads: int) -> None:
    numba.set_num_threads(threads)
    problem = gf.problem(shared / "cases/microgrid-ouessant.yaml", quiet=True)
    series = read_series(shared)
    designs = np.random.default_rng(1).uniform(problem.lower, problem.upper, (64, len(problem.upper)))
    # This also compiles the simulator, before anything is timed.
    np.testing.assert_allclose(simulate_all(designs, series)[:, 0], problem.evaluate(designs)[0][:, 0], rtol=1e-9)

    searches = all_searches(problem, series, threads)
    print_race(f"Ouessant to {TARGET_LCOE}, by default", [(search, {}) for search in searches])
    print()
    print_race(f"Ouessant to {TARGET_LCOE}, tuned", [(search, search.tuned_options()) for search in searches])
