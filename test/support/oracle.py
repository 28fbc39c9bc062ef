"""Has --cobra-check judge the lint's verdicts on many tasks, which are one to a line."""
import dataclasses
import pathlib
import re
import subprocess
import sys

import reports

FORK = '_Pragma("cobra fork")'
VOUCHED = '_Pragma("cobra fork idempotent")'
REFUSAL = re.compile(r":(\d+):\d+: warning: .*cobra-(?:idempotence|side-effect|unknown-call)\]")


@dataclasses.dataclass
class Program:
    """Tasks are known by their places in `tasks`."""
    path: pathlib.Path
    prelude: str
    tasks: list
    driver: str

    def task_at(self, line):
        return line - self.prelude.count("\n") - 1

    def build(self, vouch=False):
        """Returns the tasks that are restartable."""
        lines = [each.replace(FORK, VOUCHED) if vouch else each for each in self.tasks]
        self.path.write_text(self.prelude + "\n".join(lines) + "\n" + self.driver)
        compiler = ["cobra-c++", "-std=c++20"] if self.path.suffix == ".cpp" else ["cobra-cc"]
        done = subprocess.run([*compiler, "--cobra-check", "-Wno-everything", "-Wcobra", self.path,
                               "-lm", "-o", self.path.with_suffix("")],
                              capture_output=True, text=True, timeout=900)
        if done.returncode != 0:
            sys.exit("\n".join(line for line in done.stderr.splitlines() if "error" in line))
        refused = {self.task_at(int(line)) for line in REFUSAL.findall(done.stderr)}
        return set(range(len(self.tasks))) - refused

    def has_untested_overlap(self, task):
        """Whether its verdict assumes more of its pointers than its fork can check."""
        line = task + self.prelude.count("\n") + 1
        flags = ["-std=c++20"] * (self.path.suffix == ".cpp")
        done = subprocess.run(["cobra-lint", f"--explain={self.path}:{line}", self.path, "--",
                               *flags], capture_output=True, text=True, check=True)
        return "do not overlap beyond the part that is checked" in done.stdout

    def run(self, *arguments):
        """Returns the tasks that drew a false promise, and the program's output."""
        done = subprocess.run([self.path.with_suffix(""), *arguments], timeout=300,
                              capture_output=True, text=True, errors="replace")
        if done.returncode not in (0, 66):
            sys.exit(f"{self.path}: status {done.returncode}\n{done.stderr}")
        return {self.task_at(each.fork) for each in reports.parse(done.stderr)
                if each.kind == "false promise"}, done.stdout
