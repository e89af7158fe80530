"""Measures what share of the foresight saving the adaptive controller keeps, on generated sites.

Usage: control_sites.py GRIDFRONT FOLDER [SITES]

Each site has its own load shape, climate, PV, battery and tariff, and two years of data. The controller is tuned on the
first year and run unchanged on the second. The saving is the bill with the battery idle less the bill with it.
"""

import json
import math
import random
import re
import statistics
import subprocess
import sys
from pathlib import Path

DAYS = 365
HOURS = 24
MEAN_LOAD_KW = 300
DEFAULT_SITES = 12


def bump(hour: float, centre: float, width: float) -> float:
    return math.exp(-(((hour - centre) / width) ** 4))


def shape(kind: str, hour: int, is_working_day: bool) -> float:
    """The usual load of one kind of building, on a scale of about 1."""
    if kind == "office":
        return 0.35 + (0.8 if is_working_day else 0.08) * bump(hour, 12.5, 5.5)
    if kind == "shop":
        return 0.4 + 0.7 * bump(hour, 14.5, 6.5)
    if kind == "factory":
        return 0.3 + (0.9 if is_working_day else 0) * bump(hour, 13.5, 8.5)
    return 0.5 + 0.35 * bump(hour, 7.5, 2) + 0.7 * bump(hour, 19.5, 3)


def write_year(path: Path, kind: str, site_seed: int, year_seed: int) -> None:
    """Load and PV, with weather that lasts for days, holidays, noise and rare spikes."""
    site = random.Random(site_seed)
    cooling, heating, cloudiness = site.uniform(0, 0.5), site.uniform(0, 0.3), site.uniform(0.1, 0.5)
    noise_sd, spike_chance = site.uniform(0.02, 0.1), site.choice([0, 0.003])
    draw = random.Random(year_seed)
    warmth = cloud = noise = 0.0
    rows = []
    for day in range(DAYS):
        season = -math.cos(2 * math.pi * (day - 15) / DAYS)
        warmth = 0.75 * warmth + draw.gauss(0, 0.25)
        cloud = 0.4 * cloud + draw.gauss(0, 0.9)
        is_working_day = day % 7 < 5 and draw.random() > 0.035
        for hour in range(HOURS):
            noise = 0.7 * noise + draw.gauss(0, 0.7 * noise_sd)
            climate = cooling * max(season + warmth, 0) * bump(hour, 15, 6) + heating * max(-season - warmth, 0)
            spike = 0.3 if draw.random() < spike_chance else 0
            load = shape(kind, hour, is_working_day) * (1 + climate + noise + spike)
            sun = max(0.0, math.cos(math.pi * min(abs(hour - 11.5) / (12 + 3 * season), 0.5))) * (0.7 + 0.15 * season)
            clearness = 1 - cloudiness * min(max(0.6 + cloud + draw.gauss(0, 0.4), 0), 1.8)
            rows.append(f"{MEAN_LOAD_KW * load:.2f},{sun * clearness:.4f}\n")
    path.write_text("load,output\n" + "".join(rows))


def make_tariff(site: random.Random) -> dict[str, object]:
    first_hour = site.choice([8, 12, 16])
    peak = {"days": "weekdays", "hours": f"{first_hour}-{first_hour + site.choice([5, 6, 8])}"}
    energy: dict[str, object] = {"base": {"price": 0.09}}
    tariff: dict[str, object] = {"energy": energy, "sell_price": site.choice([0, 0.03, 0.05])}
    parts = site.choice(["monthly", "energy monthly", "energy period", "energy monthly period", "energy"])
    if "energy" in parts:
        energy["peak"] = {"price": round(site.uniform(0.13, 0.3), 3), **peak}
    if "monthly" in parts:
        tariff["monthly_demand"] = {"all": {"price": round(site.uniform(6, 20), 1)}}
    if "period" in parts:
        tariff["demand"] = {"peak": {"price": round(site.uniform(5, 20), 1), **peak}}
    return tariff


def write_study(folder: Path, number: int) -> Path:
    site = random.Random(number)
    kind = ("office", "shop", "factory", "hotel")[number % 4]
    files = [f"site-{number}-year-{year}.csv" for year in (1, 2)]
    for year, name in enumerate(files):
        write_year(folder / name, kind, 1000 + number, 2000 + 2 * number + year)
    power_kw = round(MEAN_LOAD_KW * site.uniform(0.2, 0.7))
    battery = {
        "type": "battery",
        "power_kw": power_kw,
        "capacity_kwh": power_kw * site.choice([2, 3, 4]),
        "charge_efficiency": 0.95,
        "discharge_efficiency": 0.95,
        "may_export": False,
    }
    pv = {"type": "profile", "output_per_kw": {"file": files[0], "column": "output"}}
    study = {
        "name": f"site-{number}",
        "problem": {
            "type": "microgrid",
            "objectives": ["operating_cost"],
            "interest_rate": 0.06,
            "project_years": 20,
            "start": "2018-01-01",
            "load": {"file": files[0], "column": "load"},
            "renewables": {"pv": {**pv, "rated_kw": MEAN_LOAD_KW * site.choice([0, 0.7, 1.5, 2.5])}},
            "storage": {"battery": battery},
            "grid": {"tariff": make_tariff(site)},
            "control": "adaptive",
        },
        "validation": {"problem.load.file": files[1], "problem.renewables.pv.output_per_kw.file": files[1]},
        "algorithms": ["pso"],
        "seeds": 1,
        "budget": {"evaluations": 1500},
        "baseline": {},
    }
    path = folder / f"site-{number}.yaml"
    path.write_text(json.dumps(study, indent=1))
    return path


def shares_kept(summary: str) -> list[float]:
    """For the tuning year and the validation year, from the summary that a run ends with."""
    row = next(line for line in summary.splitlines() if "share of that kept" in line)
    return [float(percent) / 100 for percent in re.findall(r"(-?[\d.]+) %", row)]


def main() -> None:
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    program, folder = str(Path(sys.argv[1]).resolve()), Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    shares = []
    print("site  tuning  validation")
    for number in range(int(sys.argv[3]) if len(sys.argv) == 4 else DEFAULT_SITES):
        study = write_study(folder, number)
        command = [program, "run", study.name, "--overwrite"]
        shares.append(
            shares_kept(subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout)
        )
        print(f"{number:4}  {shares[-1][0]:6.1%}  {shares[-1][1]:10.1%}", flush=True)
    tuning, validation = (statistics.mean(year) for year in zip(*shares, strict=True))
    print(f"mean  {tuning:6.1%}  {validation:10.1%}")


if __name__ == "__main__":
    main()
