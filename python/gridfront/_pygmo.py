"""A gridfront problem as pygmo takes it: a user-defined problem, which needs no import of pygmo."""

import numpy as np

from gridfront._arguments import FloatArray
from gridfront._problems import Problem, cost_signs

# An infeasible candidate costs _PENALTY * (1 + violation) in every objective. That is far above any real cost, so the
# order is that of constrained domination (Deb and others, 2002).
_PENALTY = 1e30
_VIOLATION_IF_UNDEFINED = 1e30


class PygmoProblem:
    def __init__(self, problem: Problem, has_constraint: bool, threads: int | None) -> None:
        self._problem = problem
        self._signs = cost_signs(problem)
        self._variable_count = len(problem.variables)
        self._has_constraint = has_constraint
        self._threads = threads

    def get_name(self) -> str:
        return self._problem.name

    def get_bounds(self) -> tuple[FloatArray, FloatArray]:
        return self._problem.lower, self._problem.upper

    def get_nobj(self) -> int:
        return len(self._signs)

    def get_nic(self) -> int:
        return int(self._has_constraint)

    def fitness(self, x: FloatArray) -> FloatArray:
        return self.batch_fitness(x)

    def batch_fitness(self, flat: FloatArray) -> FloatArray:
        """Takes and returns the candidates' rows one after another."""
        rows = np.reshape(flat, (-1, self._variable_count))
        objectives, violation = self._problem.evaluate(rows, threads=self._threads)
        costs = objectives * self._signs
        is_defined = np.isfinite(violation) & ((violation > 0) | np.isfinite(costs).all(axis=1))
        violation = np.where(is_defined, violation, _VIOLATION_IF_UNDEFINED)[:, np.newaxis]
        if self._has_constraint:
            return np.hstack([costs, violation]).ravel()
        return np.where(violation > 0, _PENALTY * (1 + violation), costs).ravel()
