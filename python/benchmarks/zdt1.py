"""NSGA-II on the same NumPy function, in gridfront and in pymoo."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.functions import is_compiled
from pymoo.indicators.hv import HV
from pymoo.optimize import minimize

import gridfront as gf

VARIABLES = 30
POPULATION = 100
EVALUATIONS = 20000
SEEDS = range(1, 6)
REFERENCE_POINT = (1.1, 1.1)


def zdt1(x: np.ndarray) -> np.ndarray:
    g = 1 + 9 * x[:, 1:].mean(axis=1)
    return np.column_stack([x[:, 0], g * (1 - np.sqrt(x[:, 0] / g))])


class PymooZdt1(Problem):
    def _evaluate(self, x: np.ndarray, out: dict[str, Any], *_args: Any, **_kwargs: Any) -> None:
        out["F"] = zdt1(x)


def measure(threads: int) -> None:
    def ours(seed: int) -> Any:
        problem = gf.Problem(zdt1, [0] * VARIABLES, [1] * VARIABLES, ["f1", "f2"])
        return gf.optimize(
            problem,
            "nsga2",
            evaluations=EVALUATIONS,
            seed=seed,
            population=POPULATION,
            archive_size=POPULATION,
            threads=threads,
            quiet=True,
        ).objectives

    def theirs(seed: int, eliminate_duplicates: bool) -> Any:
        problem = PymooZdt1(n_var=VARIABLES, n_obj=2, xl=0, xu=1)
        nsga2 = NSGA2(POPULATION, eliminate_duplicates=eliminate_duplicates)
        return minimize(problem, nsga2, ("n_eval", EVALUATIONS), seed=seed).F

    if not is_compiled():
        raise RuntimeError("pymoo lacks its compiled modules, so the comparison would be unfair")
    searches: dict[str, Callable[[int], Any]] = {
        "gridfront": ours,
        "pymoo": lambda seed: theirs(seed, True),
        "pymoo, keeping duplicates": lambda seed: theirs(seed, False),
    }
    seconds: dict[str, list[float]] = {name: [] for name in searches}
    volumes: dict[str, list[float]] = {name: [] for name in searches}
    for seed in SEEDS:
        for name, search in searches.items():
            start = time.perf_counter()
            front = search(seed)
            seconds[name].append(time.perf_counter() - start)
            volumes[name].append(HV(ref_point=np.array(REFERENCE_POINT))(front))

    print(f"{'NSGA-II on ZDT1':<28}{'seconds':>9}{'hypervolume':>13}{'times ours':>12}")
    for name in searches:
        median_s = statistics.median(seconds[name])
        ratio = median_s / statistics.median(seconds["gridfront"])
        print(f"{name:<28}{median_s:>9.3f}{statistics.median(volumes[name]):>13.4f}{ratio:>12.1f}")
