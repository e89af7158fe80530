"""A gridfront problem as pymoo takes it."""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem as PymooBase

from gridfront._arguments import FloatArray
from gridfront._problems import Problem, cost_signs


class PymooProblem(PymooBase):
    def __init__(self, problem: Problem, threads: int | None) -> None:
        lower, upper = problem.lower, problem.upper
        super().__init__(n_var=len(lower), n_obj=len(problem.objectives), n_ieq_constr=1, xl=lower, xu=upper)
        self._problem = problem
        self._signs = cost_signs(problem)
        self._threads = threads

    def name(self) -> str:
        return self._problem.name

    def _evaluate(self, x: FloatArray, out: dict[str, Any], *_args: Any, **_kwargs: Any) -> None:
        objectives, violation = self._problem.evaluate(x, threads=self._threads)
        out["F"] = objectives * self._signs
        out["G"] = violation[:, np.newaxis]
