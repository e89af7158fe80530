"""Builds and runs code that was written against release 1.0, with the installation of this version."""

import csv
import shutil
import subprocess
import unittest

from support import SOURCE, ScratchTest


class CompatibilityTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.install()
        self.program = self.prefix / "bin/gridfront"

    def build(self, name):
        shutil.copytree(SOURCE / "tests/fixtures/release-1.0" / name, self.scratch / name)
        self.succeed("cmake", "-G", "Ninja", "-S", name, "-B", f"{name}/build", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.succeed("cmake", "--build", f"{name}/build")
        return f"{name}/study.yaml"

    def run_small(self, study):
        """Returns the rows of runs.csv."""
        self.succeed(self.program, "run", study, "--out", "out", "--set", "seeds=1", "--set", "budget.evaluations=1000")
        with (self.scratch / "out/runs.csv").open() as table:
            return list(csv.DictReader(table))

    def test_the_problem_plugin_runs_with_its_baseline(self):
        runs = self.run_small(self.build("depot-charging"))
        self.assertEqual(len(runs), 5)
        for run in runs:
            self.assertTrue(0 < float(run["front_score"]) <= 1, run)
        self.succeed(self.program, "verify", "out", "--plugin", "depot-charging/build/depot.so")

    def test_the_algorithm_plugin_runs(self):
        runs = self.run_small(self.build("differential-evolution"))
        own = [run for run in runs if run["algorithm"] == "de"]
        self.assertEqual([run["evaluations"] for run in own], ["1000"])
        self.succeed(self.program, "verify", "out")

    def test_a_solver_still_learns_of_a_stop_through_has_passed(self):
        words = [self.program, "exact", self.build("names"), "--out", "out"]
        done = subprocess.run(words, cwd=self.scratch, capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, 130, done.stderr)


if __name__ == "__main__":
    unittest.main()
