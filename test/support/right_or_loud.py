"""right_or_loud.py [--run-all] [--gcc] FILE...

Checks that each program prints what its pragma-free build prints, with one and
with three workers and under replay. One that the lint warns of is not run,
unless --run-all is given. A program can have these lines:

  // args: FLAGS  more flags for the compiler
  // gcc          GCC is the real compiler, as with --gcc
  // fix          it goes through cobra-lint --fix first
  // race         it must draw cobra-race, and may print anything
  // untested     under replay it may print anything, but must warn of the
                  restart, and --cobra-check must report it
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile

REPLAY = {"COBRA_WORKERS": "2", "COBRA_INJECT": "replay"}


def run(*command, **variables):
    return subprocess.run(command, env={**os.environ, **variables}, timeout=200,
                          capture_output=True, text=True, errors="replace")


def outcome(program, **variables):
    done = run(program, **variables)
    return done.stdout, done.returncode


def fault_of(path, options, directory):
    """What is wrong with one program, if anything."""
    with open(path) as source:
        marks = dict(re.findall(r"^// (args|gcc|fix|race|untested)(?:: (.*))?$",
                                source.read(), re.MULTILINE))
    is_cxx = path.endswith(".cpp")
    compilers = ("g++", "gcc") if options.gcc or "gcc" in marks else ("clang++", "clang")
    compiler = compilers[not is_cxx]
    flags = ["-std=c++20"] * is_cxx + marks.get("args", "").split()
    copy = shutil.copy(path, directory)
    serial, forked = (os.path.join(directory, x) for x in ("serial", "forked"))
    if "fix" in marks:
        run("cobra-lint", "--fix", copy, "--", *flags)
    build = ["cobra-c++" if is_cxx else "cobra-cc", f"--cobra-compiler={compiler}", "-O1",
             *flags, copy, "-lm", "-pthread", "-o", forked]
    built = run(*build)
    if built.returncode:
        return built.stderr
    if "race" in marks:
        return None if "-Wcobra-race" in built.stderr else "no cobra-race"
    if "-Wcobra-" in built.stderr and not options.run_all:
        return None

    run(compiler, *flags, path, "-lm", "-pthread", "-o", serial).check_returncode()
    expected = outcome(serial)
    settings = [{"COBRA_WORKERS": "1"}, {"COBRA_WORKERS": "3"}]
    for each in settings if "untested" in marks else [*settings, REPLAY]:
        if (found := outcome(forked, **each)) != expected:
            return f"{each}: {found}, not {expected}"
    if "untested" in marks:
        if "runs again, assuming" not in run(forked, **REPLAY).stderr:
            return "it restarts in silence"
        run(*build, "--cobra-check").check_returncode()
        if run(forked).returncode != 66:
            return "--cobra-check reports nothing"
    return None


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--run-all", action="store_true")
    parser.add_argument("--gcc", action="store_true")
    parser.add_argument("files", nargs="+")
    options = parser.parse_args()
    failed = False
    for path in options.files:
        with tempfile.TemporaryDirectory() as directory:
            if fault := fault_of(path, options, directory):
                print(f"{path}: {fault}")
                failed = True
    sys.exit(failed)


if __name__ == "__main__":
    main()
