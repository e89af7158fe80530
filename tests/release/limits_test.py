"""Oversized input is refused with its limit, within 1 GB of memory."""

import resource
import subprocess
import unittest

from support import PROGRAM, ScratchTest

ZDT = "problem: zdt1\n"
BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 20)
)
WIDE_SWEEP = "".join(f"  problem.{key}: {{from: 1, to: 9000, step: 1}}\n" for key in "abcdefgh")
DISPATCH = "problem: {type: dispatch, price: 1, %s}\n"

STUDIES = {
    "aliases expand": BOMB,
    "limit of 4 MiB": ZDT + "#" * 5_000_000,
    "more than 500000 values": "seeds: [" + "1," * 2_000_000 + "1]",
    "put long series in files": "seeds:\n" + "-\n" * 2_000_000,
    "values and lines": "{" + '"":' * 1_000_000,
    "nest deeper than 64": "seeds: " + "[" * 4_000_000,
    "deeper than 64 levels": "- " * 100_000 + "1",
    "between 4 and 20000": ZDT + "algorithms: [{type: ga, population: 1000000000}]",
    "cases": ZDT + "sweep:\n" + WIDE_SWEEP,
    "10000": ZDT + "sweep: {problem.variables: {from: 1, to: 1e15, step: 1}}",
    "at most 100000": ZDT + "seeds: 100000",
    "the limit is 2000000": DISPATCH % "load: 1, hours: 876000, step_minutes: 5",
    "limit of 256 MiB": DISPATCH % "load: {file: huge.csv}",
    "the limit is 65536": DISPATCH % "load: {file: wide.csv}",
    "more lines than the limit": DISPATCH % "load: {file: long.csv}",
}


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))


class LimitsTest(ScratchTest):
    def test_each_excess_is_refused(self):
        with open(self.scratch / "huge.csv", "wb") as sparse:
            sparse.truncate(5 * 10**9)
        (self.scratch / "wide.csv").write_text("1," * 10**7)
        (self.scratch / "long.csv").write_text("1\n" * 10**7)
        for limit, study in STUDIES.items():
            with self.subTest(limit):
                (self.scratch / "study.yaml").write_text(study)
                words = [PROGRAM, "check", "study.yaml"]
                done = subprocess.run(words, cwd=self.scratch, capture_output=True, text=True, preexec_fn=cap_memory)
                self.assertIn(limit, done.stderr)
                self.assertEqual(done.returncode, 2)


if __name__ == "__main__":
    unittest.main()
