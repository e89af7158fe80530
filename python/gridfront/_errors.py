"""The package's own exception and warning."""

import warnings
from pathlib import Path
from sys import _getframe
from types import FrameType


class InputError(ValueError):
    """A mistake in a study, its data, an argument or a result folder."""


class StudyWarning(UserWarning):
    """A probable mistake in the input, or a run that has failed while the others go on."""


def warn(message: str) -> None:
    """Issues a StudyWarning at the line of the user's code that called the package."""
    level = 1
    frame: FrameType | None = _getframe()
    while frame is not None and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame = frame.f_back
        level += 1
    warnings.warn(message, StudyWarning, stacklevel=level)
