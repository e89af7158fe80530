"""Converts an algorithm's state to bytes for a checkpoint, and back.

A result folder may come from anyone, and loading a pickle runs code. The format is therefore a line of JSON, followed
by the arrays in NumPy's own format, without objects.
"""

import io
import json
from collections import deque
from typing import Any

import numpy as np

_SEQUENCES: dict[str, Any] = {"list": list, "tuple": tuple, "set": set}
_BIT_GENERATORS = {
    kind.__name__: kind
    for kind in (np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937, np.random.Philox, np.random.SFC64)
}


def to_bytes(state: dict[str, Any], *, skip_objects: bool) -> bytes:
    """An entry that is not plain data is left out with `skip_objects`, and is otherwise a TypeError."""
    arrays: list[np.ndarray[Any, Any]] = []
    entries = {}
    for name, value in state.items():
        try:
            entries[name] = _encode(value, arrays)
        except TypeError:
            if not skip_objects:
                raise
    stream = io.BytesIO()
    stream.write(json.dumps([len(arrays), entries]).encode() + b"\n")
    for array in arrays:
        np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def from_bytes(data: bytes) -> dict[str, Any] | None:
    """None if the bytes are damaged."""
    stream = io.BytesIO(data)
    try:
        count, entries = json.loads(stream.readline())
        arrays = [np.load(stream, allow_pickle=False) for _ in range(count)]
        return {name: _decode(value, arrays) for name, value in entries.items()}
    except (ValueError, TypeError, LookupError, AttributeError, EOFError):
        return None


def _encode(value: Any, arrays: list[np.ndarray[Any, Any]]) -> Any:
    """A scalar stays as it is, and anything else becomes [kind, content]."""
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if (kind is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
        arrays.append(np.asarray(value))
        return ["array" if kind is np.ndarray else "scalar", len(arrays) - 1]
    if kind in _SEQUENCES.values():
        return [kind.__name__, [_encode(item, arrays) for item in value]]
    if kind is deque:
        return ["deque", _encode([list(value), value.maxlen], arrays)]
    if kind is dict:
        return ["dict", _encode(list(value.items()), arrays)]
    if kind is np.random.Generator and type(value.bit_generator) in _BIT_GENERATORS.values():
        return ["generator", _encode(value.bit_generator.state, arrays)]
    raise TypeError(f"a checkpoint cannot hold a {kind.__name__}; it takes numbers, text, arrays, lists and dicts")


def _decode(encoded: Any, arrays: list[np.ndarray[Any, Any]]) -> Any:
    if not isinstance(encoded, list):
        return encoded
    kind, content = encoded
    if kind == "array":
        return arrays[content]
    if kind == "scalar":
        return arrays[content][()]
    if kind == "deque":
        return deque(*_decode(content, arrays))
    if kind == "dict":
        return dict(_decode(content, arrays))
    if kind == "generator":
        state = _decode(content, arrays)
        bits = _BIT_GENERATORS[state["bit_generator"]]()
        bits.state = state
        return np.random.Generator(bits)
    return _SEQUENCES[kind](_decode(item, arrays) for item in content)
