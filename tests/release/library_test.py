"""Builds examples/library outside the checkout, in both ways that a user can get gridfront."""

import os
import shutil
import unittest

from support import PROGRAM, SOURCE, ScratchTest


class ExampleTest(ScratchTest):
    def build_and_check(self, setting):
        example = self.scratch / "example"
        shutil.copytree(SOURCE / "examples/library", example, ignore=shutil.ignore_patterns("build", "results"))
        self.succeed("cmake", "-G", "Ninja", "-B", "build", setting, cwd=example)
        self.succeed("cmake", "--build", "build", "--target", "beam", "--parallel", str(os.cpu_count()), cwd=example)
        self.assertNotIn("libmpi", self.succeed("ldd", example / "build/beam"))

        lines = self.succeed(example / "build/beam", cwd=example).splitlines()
        beams = [(float(words[0]), float(words[2])) for words in map(str.split, lines[:5])]
        self.assertLess(beams[0][0], 81)  # The lightest beam has 80 kg, and the stiffest 800 kg.
        self.assertGreater(beams[-1][0], 790)
        for mass_kg, sag_mm in beams:
            self.assertAlmostEqual(sag_mm * (mass_kg / 800) ** 3, 0.05, places=5)

        self.succeed(PROGRAM, "run", "study.yaml", "--out", "command", cwd=example)
        for table in ("fronts.csv", "exact.csv"):
            own = (example / "results/library" / table).read_bytes()
            self.assertGreater(own.count(b"\n"), 2)
            self.assertEqual(own, (example / "command" / table).read_bytes(), table)


class FindPackageTest(ExampleTest):
    def test_with_an_installation(self):
        self.build_and_check(f"-DCMAKE_PREFIX_PATH={self.install()}")


class FetchContentTest(ExampleTest):
    def test_with_a_git_clone(self):
        """The clone is made from the working tree, so that it has the changes that are not committed yet."""
        clone = self.scratch / "clone"
        clone.mkdir()
        for folder in ("algorithms", "cmake", "configs", "experiments", "framework", "problems"):
            shutil.copytree(SOURCE / folder, clone / folder)
        shutil.copy(SOURCE / "CMakeLists.txt", clone)
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
        for words in (["init", "--initial-branch=main"], ["add", "."], [*identity, "commit", "--message=Copy"]):
            self.succeed("git", *words, cwd=clone)
        self.build_and_check(f"-DGRIDFRONT_URL={clone}")


if __name__ == "__main__":
    unittest.main()
