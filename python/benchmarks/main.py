"""Measures the Python package's speed, as ratios from one run. Start it with `scripts/bench python`."""

import argparse
import importlib
import multiprocessing
import os
import resource
import sys
from pathlib import Path

TIME_LIMIT_S = 600
MEMORY_LIMIT_BYTES = 4 * 2**30


def run_suite(name: str, *arguments: object) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT_BYTES, MEMORY_LIMIT_BYTES))
    importlib.import_module(name).measure(*arguments)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench python", description=__doc__)
    parser.add_argument("--timer", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--suite", choices=["evaluation", "zdt1", "ouessant"], help="by default, all")
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)), help="by default, every core")
    parser.add_argument(
        "--shared", type=Path, default=Path(__file__).parents[3] / "shared", help="the folder with the Ouessant data"
    )
    options = parser.parse_args()
    suites = {"evaluation": [options.timer], "zdt1": [], "ouessant": [options.shared]}
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Its idle threads spin, and no suite has large matrices.
    print(f"Threads: {options.threads}")
    has_failed = False
    for name in [options.suite] if options.suite else suites:
        print(flush=True)
        if name == "ouessant" and not (options.shared / "data").is_dir():
            print(f"Ouessant is skipped, as there is no folder {options.shared / 'data'}.")
            continue
        # A process of its own keeps a peer within the limits.
        process = multiprocessing.get_context("spawn").Process(
            target=run_suite, args=(name, *suites[name], options.threads)
        )
        process.start()
        process.join(TIME_LIMIT_S)
        if process.is_alive():
            process.kill()
            print(f"The suite {name} was stopped after {TIME_LIMIT_S} seconds.", file=sys.stderr)
        has_failed |= process.exitcode != 0
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
