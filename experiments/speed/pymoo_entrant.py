"""pymoo's NSGA-II in the race of the peers.

It takes the program that serves the simulation, and then that program's words for an entrant, without the name.
The simulation is the one that pagmo gets, on the same threads. It prints what the other entrants do.
"""

import subprocess
import sys
import time
from pathlib import Path
from typing import IO, Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM


class Served(Problem):
    """A problem that is evaluated at the other end of two pipes."""

    def __init__(self, requests: IO[bytes], answers: IO[bytes]) -> None:
        self.requests = requests
        self.answers = answers
        genes, objectives, self.population, self.evaluations = (int(each) for each in self.receive(4))
        super().__init__(n_var=genes, n_obj=objectives, xl=self.receive(genes), xu=self.receive(genes))

    def receive(self, count: int) -> Any:
        return np.frombuffer(self.answers.read(8 * count), count=count)

    def _evaluate(self, x: Any, out: dict[str, Any], *_args: Any, **_kwargs: Any) -> None:
        self.requests.write(np.float64(len(x)).tobytes())
        self.requests.write(np.ascontiguousarray(x, dtype=np.float64).data)
        self.requests.flush()
        out["F"] = self.receive(len(x) * self.n_obj).reshape(len(x), self.n_obj)


def race(problem: Served, seed: int, is_watched: bool) -> None:
    # The other two do not look for duplicates either.
    nsga2 = NSGA2(
        problem.population, crossover=SBX(prob=0.9, eta=20), mutation=PM(prob=1, eta=20), eliminate_duplicates=False
    )
    nsga2.setup(problem, termination=("n_eval", problem.evaluations), seed=seed)
    seconds = 0.0
    while nsga2.has_next():
        start = time.perf_counter()
        nsga2.next()
        seconds += time.perf_counter() - start
        if is_watched:
            print(seconds, *nsga2.pop.get("F").flatten())
    print(seconds)


def peak_kb() -> int:
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def main(program: str, words: list[str]) -> None:
    libraries_kb = peak_kb()
    command = [program, "entrant", "serve", *words]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin is not None and server.stdout is not None
        race(Served(server.stdin, server.stdout), int(words[1]), words[2] == "watched")
    print("kB added:", peak_kb() - libraries_kb)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
