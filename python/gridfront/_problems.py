"""Problems: a user's function, or a built-in model."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridfront import _core
from gridfront._arguments import FloatArray, distinct_names, float_array, thread_count
from gridfront._calls import call_briefly, on_calling_thread
from gridfront._errors import InputError

_Variable = tuple[str, float, float, bool]  # Its name, its bounds, and whether it is an integer.


class Problem:
    """What to optimise. This constructor wraps your own function, and gridfront.problem() gives a built-in one.

    `function` gets a generation as an array with a row for each candidate. It returns the objectives, with a row for
    each candidate, or a tuple of those and the violations. A violation is one number for each candidate, or a row
    with one for each constraint g <= 0. A candidate with a NaN or an infinity counts as infeasible.

    `lower`, `upper` and `integer` have an element for each variable, or one for all. `objectives` and `variables` are
    names, and `maximise` names the objectives that are not minimised. `name` identifies the problem in a result folder.
    """

    def __init__(
        self,
        function: Callable[[FloatArray], Any],
        lower: ArrayLike,
        upper: ArrayLike,
        objectives: str | Iterable[str] = "f",
        *,
        maximise: str | Iterable[str] = (),
        integer: ArrayLike = False,
        variables: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        if not callable(function):
            raise InputError(f"function is {function!r:.60}; it must be callable")
        names = distinct_names("objectives", objectives)
        maximised = distinct_names("maximise", maximise)
        for unknown in set(maximised) - set(names):
            raise InputError(f"maximise has {unknown!r}, which is not among the objectives {list(names)}")
        self._function = function
        self._name = name or getattr(function, "__name__", type(function).__name__)
        self._variables = _read_variables(lower, upper, integer, variables)
        self._objectives = [(each, each in maximised) for each in names]
        self._variables = self._handle().variables()  # The library checks the bounds, and rounds those of integers.

    @property
    def name(self) -> str:
        return str(self._name)

    @property
    def variables(self) -> list[str]:
        """The variables' names."""
        return [variable[0] for variable in self._variables]

    @property
    def lower(self) -> FloatArray:
        return np.array([variable[1] for variable in self._variables], dtype=np.float64)

    @property
    def upper(self) -> FloatArray:
        return np.array([variable[2] for variable in self._variables], dtype=np.float64)

    @property
    def integer(self) -> NDArray[np.bool_]:
        """For each variable, whether it is rounded to a whole number."""
        return np.array([variable[3] for variable in self._variables], dtype=np.bool_)

    @property
    def objectives(self) -> list[str]:
        """The objectives' names."""
        return [name for name, _ in self._objectives]

    @property
    def maximise(self) -> list[str]:
        """The names of the objectives that are maximised."""
        return [name for name, is_maximised in self._objectives if is_maximised]

    def evaluate(self, x: ArrayLike, *, threads: int | None = None) -> tuple[FloatArray, FloatArray]:
        """Returns the objectives, with a row for each row of `x`, and the violations, which are 0 where feasible.

        Maximised objectives are not negated. Integer variables are rounded, and a value outside its bounds is an
        InputError. A 1-D `x` is one candidate, and the results then have one dimension less.
        """
        rows = float_array("x", x)
        count = len(self._variables)
        if rows.ndim not in (1, 2) or rows.shape[-1] != count:
            raise InputError(f"x has the shape {rows.shape}; it must be (n, {count}), with a row for each candidate")
        handle, core_threads = self._handle(), thread_count(threads)
        objectives, violation = call_briefly(lambda: handle.evaluate(np.atleast_2d(rows), core_threads))
        return (objectives, violation) if rows.ndim == 2 else (objectives[0], violation[0])

    def to_pymoo(self, *, threads: int | None = None) -> Any:
        """This problem for pymoo, with maximised objectives negated and the violation as its one constraint."""
        from gridfront._pymoo import PymooProblem

        return PymooProblem(self, threads)

    def to_pygmo(self, *, constraint: bool = False, threads: int | None = None) -> Any:
        """This problem for pygmo.problem() or pygmo.population(), with maximised objectives negated.

        Most of pygmo's algorithms refuse constraints. By default, an infeasible candidate therefore gets a penalty
        that ranks it behind all feasible ones. With `constraint`, the violation is an inequality constraint instead.
        """
        from gridfront._pygmo import PygmoProblem

        return PygmoProblem(self, constraint, threads)

    def __repr__(self) -> str:
        goals = ", ".join(f"{'maximise' if is_max else 'minimise'} {name}" for name, is_max in self._objectives)
        count = len(self._variables)
        return f"<gridfront.Problem {self.name}: {count} variable{'' if count == 1 else 's'}; {goals}>"

    def __deepcopy__(self, _memo: object) -> "Problem":
        return self  # It never changes, and pymoo and pygmo copy their problem often.

    def _handle(self) -> _core.Problem:
        # It is not kept: it would refer back to this object, in a cycle that Python's collector cannot see.
        return _core.Problem.of_function(self._variables, self._objectives, self._call_function)

    def _call_function(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        return on_calling_thread(lambda: self._read_result(self._function(x), len(x)))

    def _read_result(self, returned: Any, rows: int) -> tuple[FloatArray, FloatArray]:
        if returned is None:
            raise InputError(f"{self.name} returned None; it must return the objectives, with a row for each candidate")
        is_pair = isinstance(returned, tuple) and len(returned) == 2
        objectives = float_array(f"the result of {self.name}", returned[0] if is_pair else returned)
        expected = (rows, len(self._objectives))
        if objectives.shape != expected and (objectives.shape, expected[1]) != ((rows,), 1):
            raise InputError(
                f"{self.name} returned objectives of the shape {objectives.shape}; it must be {expected}, with a row "
                f"for each candidate and the columns {self.objectives}, as from numpy.column_stack"
            )
        if not is_pair:
            return objectives.reshape(expected), np.zeros(rows)
        violation = float_array(f"the violation from {self.name}", returned[1])
        if violation.ndim not in (1, 2) or len(violation) != rows:
            raise InputError(
                f"{self.name} returned violations of the shape {violation.shape}; it must be ({rows},), "
                f"or ({rows}, k) for k constraints"
            )
        return objectives.reshape(expected), np.maximum(violation, 0).reshape(rows, -1).sum(axis=1)

    def _configuration(self) -> dict[str, Any]:
        """The value of the key `problem` in a study."""
        return {
            "type": "python",
            "name": self.name,
            "variables": [
                dict(zip(("name", "lower", "upper", "integer"), each, strict=True)) for each in self._variables
            ],
            "objectives": [{"name": name, "maximise": is_maximised} for name, is_maximised in self._objectives],
        }


class BuiltinProblem(Problem):
    """A problem of the library or of a plugin. Its pickle holds its data, and so needs none of the study's files."""

    def __init__(self, handle: _core.Problem) -> None:
        self._compiled = handle
        self._name = handle.type()
        self._variables = handle.variables()
        self._objectives = handle.objectives()

    def __getstate__(self) -> Any:
        return self._compiled.state()

    def __setstate__(self, state: Any) -> None:
        BuiltinProblem.__init__(self, call_briefly(lambda: _core.Problem.restore(state)))

    def _handle(self) -> _core.Problem:
        return self._compiled

    def _configuration(self) -> dict[str, Any]:
        raise InputError("a study cannot take the result of gridfront.problem(); give it that problem's dict instead")


def add_problems(registry: _core.Registry, problems: Iterable[Problem]) -> None:
    """A folder's tables and figures need no function, so one that is missing is an error only when it is called."""
    by_name = {problem.name: problem for problem in problems}

    def function_named(name: str) -> Callable[[FloatArray], tuple[FloatArray, FloatArray]]:
        def missing(_x: FloatArray) -> tuple[FloatArray, FloatArray]:
            raise InputError(f"this needs the gridfront.Problem named {name}; pass it as open(folder, problems=[...])")

        return by_name[name]._call_function if name in by_name else missing

    registry.add_problems(function_named)


def _read_variables(
    lower: ArrayLike, upper: ArrayLike, integer: ArrayLike, names: Iterable[str] | None
) -> list[_Variable]:
    columns = {
        key: float_array(key, value) for key, value in {"lower": lower, "upper": upper, "integer": integer}.items()
    }
    shapes = {key: column.shape for key, column in columns.items() if column.ndim > 0}
    listed = None if names is None else distinct_names("variables", names)
    if listed is not None:
        shapes["variables"] = (len(listed),)
    shape = next(iter(shapes.values()), (1,))
    if len(shape) != 1 or shape == (0,) or set(shapes.values()) - {shape}:
        found = ", ".join(f"{key} has the shape {each}" for key, each in shapes.items())
        raise InputError(f"{found}; each must have one element for each variable")
    if not np.isin(columns["integer"], (0, 1)).all():
        raise InputError(f"integer is {integer!r:.60}; it must be True or False, for all variables or for each")
    lows, highs, flags = (np.broadcast_to(column, shape) for column in columns.values())
    return [
        (listed[i] if listed else f"x{i + 1}", float(lows[i]), float(highs[i]), bool(flags[i])) for i in range(shape[0])
    ]


def cost_signs(problem: Problem) -> FloatArray:
    """For each objective, the factor that makes it one to minimise."""
    return np.where(np.isin(problem.objectives, problem.maximise), -1.0, 1.0)
