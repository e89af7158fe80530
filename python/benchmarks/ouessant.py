"""The time to reach a given LCOE with nothing unserved: gridfront against fcmaes and SciPy on a numba simulator.

Every search runs with each of the same populations and seeds, and is timed up to the generation that reaches the
target. One that has not reached it within MAX_EVALUATIONS counts as never reaching it.
"""

import contextlib
import math
import statistics
import time
import warnings
from collections.abc import Callable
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
POPULATIONS = (16, 32, 64)
SEEDS = range(1, 12)
MAX_EVALUATIONS = 6400
# The peers minimise lcoe + PENALTY * unserved_share. A smaller generator saves about 140 times the share that it leaves
# unserved, so the optimum is feasible.
PENALTY = 1000

Outcome = tuple[float, float]  # Seconds and evaluations, which are infinite if the target was not reached.
NOT_REACHED = (math.inf, math.inf)


class Ended(Exception):
    """Ends a peer's search from within its objective."""


class Objective:
    """The peers' objective for a whole generation, on variables from 0 to 1."""

    def __init__(self, series: np.ndarray, upper: np.ndarray) -> None:
        self.series = series
        self.upper = upper
        self.evaluations = 0
        self.has_reached = False

    def __call__(self, unit_rows: np.ndarray) -> np.ndarray:
        lcoe, unserved = simulate_all(np.ascontiguousarray(unit_rows.clip(0, 1) * self.upper), self.series).T
        self.evaluations += len(unit_rows)
        self.has_reached = bool(((lcoe <= TARGET_LCOE) & (unserved == 0)).any())
        if self.has_reached or self.evaluations >= MAX_EVALUATIONS:
            raise Ended
        return np.asarray(lcoe + PENALTY * unserved)


def scipy_search(objective: Objective, population: int, seed: int) -> None:
    count = len(objective.upper)
    differential_evolution(
        lambda columns: objective(columns.T),
        [(0, 1)] * count,
        popsize=population // count,
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=seed,
    )


def fcmaes_search(kind: Any, size_option: str, objective: Objective, population: int, seed: int) -> None:
    count = len(objective.upper)
    search = kind(count, Bounds([0] * count, [1] * count), rg=np.random.default_rng(seed), **{size_option: population})
    while (rows := search.ask()) is not None and len(rows) > 0:
        search.tell(objective(rows))


PEERS: dict[str, Callable[[Objective, int, int], None]] = {
    "SciPy DE": scipy_search,
    "fcmaes DE": partial(fcmaes_search, decpp.DE_C, "popsize"),
    "fcmaes CMA-ES": partial(fcmaes_search, cmaescpp.ACMA_C, "popsize"),
    "fcmaes CR-FM-NES": partial(fcmaes_search, crfmnescpp.CRFMNES_C, "popsize"),
    "fcmaes BiteOpt": partial(fcmaes_search, bitecpp.Bite_C, "batch_size"),
}
OWN_ALGORITHMS = ("pso", "nsga2")  # Their course does not depend on the budget, so a smaller one is an earlier stop.


def time_peer(name: str, series: np.ndarray, upper: np.ndarray, population: int, seed: int) -> Outcome:
    objective = Objective(series, upper)
    start = time.perf_counter()
    with contextlib.suppress(Ended):
        PEERS[name](objective, population, seed)
    return (time.perf_counter() - start, objective.evaluations) if objective.has_reached else NOT_REACHED


def time_own(name: str, problem: gf.Problem, threads: int, population: int, seed: int) -> Outcome:
    """Finds by bisection the generation that reaches the target, and times a whole call with that budget."""

    def run(generations: int) -> Outcome:
        budget = generations * population
        start = time.perf_counter()
        result = gf.optimize(
            problem, name, evaluations=budget, seed=seed, population=population, threads=threads, quiet=True
        )
        return (time.perf_counter() - start, budget) if (result.objectives <= TARGET_LCOE).any() else NOT_REACHED

    too_few, enough = 0, MAX_EVALUATIONS // population
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (middle, enough) if run(middle) == NOT_REACHED else (too_few, middle)
    return run(enough)


def measure(shared: Path, threads: int) -> None:
    warnings.simplefilter("ignore", gf.StudyWarning)  # A very small budget may find nothing feasible.
    numba.set_num_threads(threads)
    problem = gf.problem(shared / "cases/microgrid-ouessant.yaml", quiet=True)
    series = read_series(shared)
    designs = np.random.default_rng(1).uniform(problem.lower, problem.upper, (64, len(problem.upper)))
    # This also compiles the simulator, before anything is timed.
    np.testing.assert_allclose(simulate_all(designs, series)[:, 0], problem.evaluate(designs)[0][:, 0], rtol=1e-9)

    own = {f"gridfront {name}": partial(time_own, name, problem, threads) for name in OWN_ALGORITHMS}
    timers = own | {name: partial(time_peer, name, series, problem.upper) for name in PEERS}
    outcomes: dict[tuple[str, int], list[Outcome]] = {(name, size): [] for name in timers for size in POPULATIONS}
    for seed in SEEDS:
        for (name, population), each in outcomes.items():
            each.append(timers[name](population, seed))

    medians_s = {key: statistics.median(seconds for seconds, _ in each) for key, each in outcomes.items()}
    ours_s = min(seconds for (name, _), seconds in medians_s.items() if name in own)
    print(f"{f'LCOE {TARGET_LCOE} on Ouessant':<26}{'population':>11}{'reached':>9}{'evaluations':>13}", end="")
    print(f"{'milliseconds':>14}{'times ours':>12}")
    for name in timers:
        key = min(((name, size) for size in POPULATIONS), key=medians_s.__getitem__)
        reached = f"{sum(outcome != NOT_REACHED for outcome in outcomes[key])}/{len(SEEDS)}"
        evaluations = statistics.median(count for _, count in outcomes[key])
        print(f"{name:<26}{key[1]:>11}{reached:>9}{evaluations:>13.0f}", end="")
        print(f"{1000 * medians_s[key]:>14.1f}{medians_s[key] / ours_s:>12.1f}")
