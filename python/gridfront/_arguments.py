"""Checks the numbers and arrays that users pass, and converts them to what the library takes."""

from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gridfront._errors import InputError

FloatArray = NDArray[np.float64]

_MAX_WHOLE_NUMBER = 2**63 - 1


def whole_number(name: str, value: Any, at_least: int) -> int:
    """Also accepts a float such as 1e4."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not at_least <= value <= _MAX_WHOLE_NUMBER or value != int(value):
        raise InputError(f"{name} is {value!r}; it must be a whole number of at least {at_least}")
    return int(value)


def thread_count(threads: int | None) -> int:
    """The library takes 0 for every core."""
    return 0 if threads is None else whole_number("threads", threads, 0)


def float_array(name: str, value: Any) -> FloatArray:
    """A C-contiguous array of doubles, copied only if needed. None, pandas' NA and a masked value become NaN.

    NumPy alone would also convert text, dates and complex numbers, which are mistakes here.
    """
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.nan, float_array(name, value.data))
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths; it must be a rectangular array of numbers") from None
    if array.dtype.kind == "O":
        numbers = [_number(name, item) for item in array.flat]
        return np.array(numbers, dtype=np.float64).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} has the dtype {array.dtype}; it must hold real numbers")
    return np.require(array, np.float64, ["C", "ALIGNED"])


def _number(name: str, item: Any) -> float:
    if item is None or item is pd.NA:
        return np.nan
    if not isinstance(item, Real | Decimal):
        raise InputError(f"{name} holds {item!r:.60}; it must hold real numbers")
    return float(item)


def distinct_names(argument: str, names: str | Iterable[str]) -> tuple[str, ...]:
    """One name stands for a list of one."""
    listed = tuple(names) if isinstance(names, Iterable) and not isinstance(names, str) else (names,)
    if not all(isinstance(name, str) and name for name in listed) or len(set(listed)) < len(listed):
        raise InputError(f"{argument} is {names!r:.200}; it must be a list of different names")
    return listed
