"""A gridfront problem as pygmo takes it: a user-defined problem, which needs no import of pygmo."""

import numpy as np

from gridfront._arguments import FloatArray
from gridfront._problems import Problem, cost_signs

# An infeasible candidate costs _PENALTY * (1 + violation) in every objective. That is far above any real cost, so the
# order is that of constrained domination (Deb and others, 2002).
_PENALTY = 1e30
_VIOLATION_IF_UNDEFINED = 1e30
# Some of pygmo's algorithms refuse equal bounds, so a fixed variable gets this relative range, which is then ignored.
_FIXED_RANGE = 1e-13


class PygmoProblem:
    def __init__(self, problem: Problem, has_constraint: bool, threads: int | None) -> None:
        self._problem = problem
        self._signs = cost_signs(problem)
        self._lower, self._upper = problem.lower, problem.upper
        self._has_constraint = has_constraint
        self._threads = threads

    def get_name(self) -> str:
        return self._problem.name

    def get_bounds(self) -> tuple[FloatArray, FloatArray]:
        widened = self._upper + _FIXED_RANGE * np.maximum(1, np.abs(self._upper))
        return self._lower, np.where(self._lower == self._upper, widened, self._upper)

    def get_nobj(self) -> int:
        return len(self._signs)

    def get_nic(self) -> int:
        return int(self._has_constraint)

    def fitness(self, x: FloatArray) -> FloatArray:
        return self.batch_fitness(x)

    def batch_fitness(self, flat: FloatArray) -> FloatArray:
        """Takes and returns the candidates' rows one after another."""
        rows = np.where(self._lower == self._upper, self._lower, np.reshape(flat, (-1, len(self._lower))))
        objectives, violation = self._problem.evaluate(rows, threads=self._threads)
        costs = objectives * self._signs
        is_defined = np.isfinite(violation) & ((violation > 0) | np.isfinite(costs).all(axis=1))
        violation = np.where(is_defined, violation, _VIOLATION_IF_UNDEFINED)[:, np.newaxis]
        if self._has_constraint:
            return np.hstack([costs, violation]).ravel()
        return np.where(violation > 0, _PENALTY * (1 + violation), costs).ravel()
