"""Draws the library's figures with Matplotlib, which is imported only when a plot is asked for."""

from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_rgba
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import LogFormatter, NullFormatter

from gridfront import _core
from gridfront._errors import InputError

_FIGURE_INCHES = (7.5, 4.2)
_SYMBOLS = "os^vpX<>h*"
_NEUTRAL_COLOURS = {-1: "black", -2: "0.6"}  # By the styles of experiments/report/figure.hpp.
_LINE_SETTINGS: dict[_core.Mark, dict[str, Any]] = {
    _core.Mark.points: {"linestyle": "", "markersize": 4.5},
    _core.Mark.small_points: {"linestyle": "", "markersize": 2.5},
    _core.Mark.ring: {"linestyle": "", "marker": "o", "markersize": 13, "fillstyle": "none"},
    _core.Mark.diamond: {"linestyle": "", "marker": "D", "markersize": 6, "fillstyle": "none"},
    _core.Mark.cross: {"linestyle": "", "marker": "x", "markersize": 8},
    _core.Mark.plus: {"linestyle": "", "marker": "+", "markersize": 8},
    _core.Mark.line: {"marker": "", "linewidth": 1},
    _core.Mark.dashed_line: {"marker": "", "linewidth": 1, "linestyle": "--"},
    _core.Mark.marked_line: {"markersize": 3.5},
}
_SHADE_OPACITY = 0.2

_Legend = dict[str, Artist]


class _PlainLogFormatter(LogFormatter):
    """Labels the same ticks as Matplotlib does, but as 0.02 and 30 instead of with powers of ten."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:g}" if super().__call__(x, pos) else ""


def draw_panel(panel: _core.Panel, ax: Axes | None) -> Axes:
    """Draws one panel of a figure of the report, in the colours of Matplotlib's current style."""
    ax = ax or _new_axes()
    legend: _Legend = {}
    for series in panel.series:
        artist = _draw_series(ax, series)
        if series.title:
            artist.set_label(series.title)
            legend.setdefault(series.title, artist)
    _set_axis(panel.x, ax.xaxis, ax.set_xscale, ax.set_xlim)
    _set_axis(panel.y, ax.yaxis, ax.set_yscale, ax.set_ylim)
    _finish(ax, legend)
    return ax


def draw_balance(balance: _core.PowerBalance, start: Any, days: float, ax: Axes | None) -> Axes:
    """Stacks what supplies the load above 0, and what takes power below it."""
    first, edges = _window(balance, start, days)
    steps = slice(first, first + len(edges) - 1)
    ax = ax or _new_axes()

    def per_edge(values: list[float]) -> Any:
        return np.append(values[steps], values[steps.stop - 1])

    legend: _Legend = {}
    above, below = np.zeros(len(edges)), np.zeros(len(edges))
    for index, flow in enumerate(balance.flows_kw):
        power_kw = per_edge(flow.values or [0.0] * steps.stop)
        if not power_kw.any():
            continue
        colour = "0.8" if flow.is_curtailed else "0.25" if flow.is_unserved else f"C{index}"
        for base, part in ((above, power_kw.clip(min=0)), (below, power_kw.clip(max=0))):
            legend[flow.name] = ax.fill_between(edges, base, base + part, step="post", color=colour, linewidth=0)
            base += part
        legend[flow.name].set_label(flow.name)
    (legend[balance.load_name],) = ax.step(
        edges, per_edge(balance.load_kw), where="post", color="black", linewidth=1.2, label=balance.load_name
    )
    ax.set_xlim(edges[0], edges[-1])
    if balance.times:
        locator = AutoDateLocator()
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    else:
        ax.set_xlabel("Hours")
    ax.set_ylabel(f"{balance.carrier.capitalize() or 'Power'} (kW)", parse_math=False)
    ax.set_title(balance.remark, fontsize="small", parse_math=False, wrap=True)
    _finish(ax, legend)
    return ax


def _window(balance: _core.PowerBalance, start: Any, days: float) -> tuple[int, Any]:
    """The first step to show, and the edges of the steps shown. They are evenly spaced, also across a clock change."""
    if not days > 0:
        raise InputError(f"days is {days!r}; it must be above 0")
    times, total = balance.times, len(balance.load_kw)
    first = 0
    if start is not None:
        if not times:
            raise InputError("start must be left out, as this problem's steps have no dates")
        stamps = pd.to_datetime(times)
        wanted: Any = pd.NaT if isinstance(start, int | float) else pd.to_datetime(start, errors="coerce")
        if not stamps[0] <= wanted.tz_localize(None) <= stamps[-1]:
            raise InputError(f"start is {start!r}; it must be a time from {times[0]} to {times[-1]}")
        first = int(np.argmax(stamps >= wanted.tz_localize(None)))
    count = int(np.ceil(min(total - first, days * 24 / balance.step_hours)))
    hours = balance.step_hours * np.arange(count + 1)
    return first, (pd.Timestamp(times[first]) + pd.to_timedelta(hours, unit="h")).to_numpy() if times else hours


def _new_axes() -> Axes:
    return plt.subplots(figsize=_FIGURE_INCHES, layout="constrained")[1]


def _draw_series(ax: Axes, series: _core.PlotSeries) -> Artist:
    colour = _NEUTRAL_COLOURS.get(series.style, f"C{series.style}")
    shade = to_rgba(colour, _SHADE_OPACITY)
    if series.mark in _LINE_SETTINGS:
        symbol = _SYMBOLS[max(series.style, 0) % len(_SYMBOLS)]
        return ax.plot(series.x, series.y, color=colour, **({"marker": symbol} | _LINE_SETTINGS[series.mark]))[0]
    if not series.x_end:
        return ax.fill_between(series.x, series.y, series.y_end, color=shade, linewidth=0)
    rectangles = zip(series.x, series.x_end, series.y, series.y_end, strict=True)
    corners = [side for x, x_end, y, y_end in rectangles for side in ([x, x_end, x_end, x], [y, y, y_end, y_end])]
    return ax.fill(*corners, facecolor=shade, edgecolor=colour)[0]


def _set_axis(
    source: _core.Axis, axis: Axis, set_scale: Callable[[str], object], set_limits: Callable[[Any, Any], object]
) -> None:
    axis.set_label_text(source.label, parse_math=False)  # A name or a unit may have dollar signs.
    if source.is_logarithmic:
        set_scale("log")
        axis.set_major_formatter(_PlainLogFormatter())
        axis.set_minor_formatter(_PlainLogFormatter(minor_thresholds=(2, 0.5)))
    if source.ticks:
        axis.set_ticks([tick.at for tick in source.ticks], [tick.label for tick in source.ticks], parse_math=False)
        axis.set_minor_formatter(NullFormatter())
    if np.isfinite([source.low, source.high]).any():
        set_limits(*(None if np.isnan(limit) else limit for limit in (source.low, source.high)))


def _finish(ax: Axes, legend: _Legend) -> None:
    ax.grid(color="0.92")
    ax.set_axisbelow(True)
    if legend:
        # The names are set afterwards, as older versions of Matplotlib drop one that starts with an underscore.
        box = ax.legend(legend.values(), ["name"] * len(legend), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        for text, name in zip(box.get_texts(), legend, strict=True):
            text.set(text=name, parse_math=False)
