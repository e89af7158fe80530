"""Shows a call's progress and messages, in a terminal or a notebook."""

import sys
from importlib.util import find_spec
from typing import Any

from tqdm import tqdm

from gridfront import _core
from gridfront._errors import warn

_BAR_DELAY_S = 0.5  # Shorter calls show no bar.


class Display:
    """`quiet` hides the bar and the notes. Warnings always go through Python's `warnings`."""

    def __init__(self, monitor: _core.Monitor, quiet: bool) -> None:
        self._monitor = monitor
        self._quiet = quiet or sys.stderr is None
        # A notebook redraws a line as a terminal does. A log file would get every update.
        self._has_bar = not self._quiet and (_in_notebook() or sys.stderr.isatty())
        self._bar: Any = None

    def refresh(self) -> None:
        for message in self._monitor.take_messages():
            text = message.text.decode(errors="backslashreplace")
            if not message.is_note:
                warn(text)
            elif not self._quiet:
                tqdm.write(f"note: {text}", file=sys.stderr)
        progress = self._monitor.progress()
        if self._has_bar and (progress.total_evaluations or progress.total_baselines):
            self._advance(progress)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _advance(self, progress: _core.Progress) -> None:
        if self._bar is None:
            self._bar = _new_bar(progress.total_evaluations)
        if progress.is_final:
            stage = "finishing"
        elif progress.baselines < progress.total_baselines:
            stage = f"baseline {progress.baselines + 1}/{progress.total_baselines}"
        else:
            stage = f"{progress.runs}/{progress.total_runs} runs"
        self._bar.set_description_str(stage, refresh=False)
        self._bar.update(progress.evaluations + progress.resumed_evaluations - self._bar.n)


def _in_notebook() -> bool:
    return "ipykernel" in sys.modules


def _new_bar(total: int) -> Any:
    kind: Any = tqdm
    if _in_notebook() and find_spec("ipywidgets") is not None:
        from tqdm.notebook import tqdm_notebook

        kind = tqdm_notebook
    return kind(total=total, unit=" evaluations", unit_scale=True, leave=False, miniters=0, delay=_BAR_DELAY_S)
