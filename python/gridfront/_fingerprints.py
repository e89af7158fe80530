"""Hashes a user's code, so that a result folder can warn when it has changed since the stored runs."""

import hashlib
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any


def fingerprint(code: Any) -> str:
    """Of the compiled code of a function or a class, as notebooks keep no source. What that code calls is left out."""
    return hashlib.blake2b(repr(list(_parts(code))).encode(), digest_size=16).hexdigest()


def _parts(item: Any) -> Iterator[object]:
    if isinstance(item, CodeType):
        yield item.co_code, item.co_names
        for constant in item.co_consts:
            yield from _parts(constant)
    elif isinstance(item, FunctionType):
        yield from _parts(item.__code__)
        yield from _parts(item.__defaults__)
    elif isinstance(item, MethodType | staticmethod | classmethod):
        yield from _parts(item.__func__)
    elif isinstance(item, partial):
        yield from _parts((item.func, item.args, tuple(item.keywords.items())))
    elif isinstance(item, type):
        for base in item.__mro__[:-1]:
            for name, member in vars(base).items():
                if isinstance(member, FunctionType) or not (name.startswith("__") or isinstance(member, type)):
                    yield from _parts(member)
    elif isinstance(item, tuple):
        for each in item:
            yield from _parts(each)
    elif isinstance(item, int | float | str):
        yield item
    elif callable(item) and isinstance(type(item).__call__, FunctionType):
        yield from _parts(type(item).__call__)
