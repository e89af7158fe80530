"""Runs the commands of the manual and of --help, a page at a time, with the installed program at a small size."""

import os
import re
import shlex
import shutil
import unittest

from support import BUILD, SHARED, SOURCE, ScratchTest

# These would install packages, queue jobs, or run the build and the tests from within the tests.
NOT_RUN = ("sudo ", "sbatch ", "git clone ", "scripts/build", "scripts/deb", "scripts/test")

SMALLER = """#!/usr/bin/env bash
small=()
case $1 in run | exact | check | simulate)
  [[ $2 == site.yaml || $2 == hub* || $2 == */study.yaml ]] || small+=(--set problem.hours=24)
  [[ $2 != site.yaml ]] || small+=(--set baseline.points=2)
  small+=(--set budget.evaluations=300)
esac
exec {program} "${{@:1:2}}" "${{small[@]}}" "${{@:3}}"
"""

PUBLISHED = {
    "load.csv": "site_ouessant_2016.csv",
    "prices.csv": "price_smard_2024.csv",
    "weather.csv": "pvgis_lyon_2018_2020.csv",
    "co2.csv": "co2_germany_2024.csv",
}


def commands_of(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page, re.S | re.M)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [line for line in lines if not line.startswith(NOT_RUN)]


class ManualTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.install()
        tools = self.scratch / "tools"
        tools.mkdir()
        (tools / "gridfront").write_text(SMALLER.format(program=shlex.quote(str(self.prefix / "bin/gridfront"))))
        (tools / "gridfront").chmod(0o755)
        self.environment = os.environ | {
            "PATH": f"{tools}:{os.environ['PATH']}",
            "CMAKE_PREFIX_PATH": str(self.prefix),
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1",
        }

    def folder_for(self, name):
        """Like a checkout that has been built, with a user's data files in it."""
        folder = self.scratch / name
        shutil.copytree(self.prefix / "share/gridfront", folder)
        shutil.copytree(self.scratch / "tools", folder / "build")
        (folder / "build/cmake_install.cmake").symlink_to(BUILD / "cmake_install.cmake")
        (folder / "scripts").mkdir()
        shutil.copy(SOURCE / "scripts/demo", folder / "scripts")
        (folder / "scripts/build").symlink_to(shutil.which("true"))
        (folder / ".local/share/bash-completion/completions").mkdir(parents=True)
        rows = "".join(f"2024-01-15 {hour:02}:00,{50 + hour},{60 - hour}\n" for hour in range(24))
        for own in ("load.csv", "prices.csv"):
            (folder / own).write_text("time,Belgium,France\n" + rows)
        return folder

    def follow(self, commands, folder):
        script = "\n".join(["set -ex", *commands])
        self.succeed("bash", "-c", script, cwd=folder, env=self.environment | {"HOME": str(folder)})

    def test_each_page(self):
        followed = 0
        for path in [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]:
            page = path.read_text()
            is_tutorial = path.stem == "tutorial"
            if not commands_of(page) or (is_tutorial and not (SHARED / "data").exists()):
                continue
            with self.subTest(path.name):
                folder = self.folder_for(path.stem)
                for own, published in PUBLISHED.items() if is_tutorial else ():
                    shutil.copyfile(SHARED / "data" / published, folder / own)
                for name, text in re.findall(r"Save this as `(.*?)`.*?```yaml\n(.*?)```", page, re.S):
                    (folder / name).write_text(text)
                self.follow(commands_of(page), folder)
                followed += 1
        self.assertGreater(followed, 5)

    def test_each_example_in_the_help(self):
        program = self.prefix / "bin/gridfront"
        commands = [
            "gridfront init bidding",
            "gridfront init hub-conventional",
            "gridfront exact hub-conventional.yaml",
        ]
        commands += [f"gridfront run configs/quickstart.yaml --shard {i}/2 --out shard-{i}" for i in (1, 2)]
        for name in re.findall(r"^  (?!gridfront)(\w+)", self.succeed(program, "--help"), re.M):
            examples = re.findall(r"^  (gridfront .*)", self.succeed(program, name, "--help"), re.M)
            self.assertTrue(examples, name)
            commands += examples
        self.follow(commands, self.folder_for("help"))

    def test_each_link_leads_somewhere(self):
        for path in [SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")]:
            for file, anchor in re.findall(
                r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", re.sub(r"```.*?```", "", path.read_text(), flags=re.S)
            ):
                target = path.parent / file if file else path
                self.assertTrue(target.exists(), f"{path.name}: {file}")
                if anchor:
                    titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                    anchors = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
                    self.assertIn(anchor, anchors, f"{path.name}: {file}")


if __name__ == "__main__":
    unittest.main()
