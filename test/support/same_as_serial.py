"""same_as_serial [--faults] [--no-restarts] [--harmless] [--only=clang|gcc]
               [--allow=RULE]... ARG...

Builds a program with a plain compiler and with Cobra in front of it, for Clang
and for GCC. Checks that both builds give the same warnings, and the same output
with 1, 2 and 8 workers and under replay. The lint must be quiet, except for the
rules that are allowed; if none is, replay must restart something, unless
--no-restarts is given. With --faults, the program is also run under injected
faults, of which some must strike. Built with --cobra-check, it must give the
same output again, and no report; with --harmless, some false promise instead.
"""
import argparse
import collections
import json
import os
import re
import subprocess
import sys
import tempfile

WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow",
            "-Wno-unknown-pragmas"]
WARNING = re.compile(r"^(.*?:\d+):\d+: warning: .*?(\[-W.*\])?$", re.MULTILINE)


def run(command, statuses=(0,), **variables):
    done = subprocess.run(command, env={**os.environ, **variables}, timeout=300,
                          capture_output=True, text=True, errors="replace")
    if done.returncode not in statuses:
        sys.exit(f"{variables} {' '.join(command)}: status {done.returncode}\n"
                 f"{done.stdout}{done.stderr}")
    return done


def warnings_of(done):
    return collections.Counter(WARNING.findall(done.stderr))


def check_run(program, expected, **variables):
    done = run([program], COBRA_STATS="1", **variables)
    if done.stdout != expected:
        sys.exit(f"{variables}: expected\n{expected}but got\n{done.stdout}")
    lines = [x for x in done.stderr.splitlines() if x.startswith('{"workers"')]
    if not lines:
        sys.exit("the program does not use the runtime")
    return json.loads(lines[-1])


def check_checked(build, program, expected, harmless):
    run([*build, "--cobra-check", "-o", program])
    done = run([program], statuses=(66,) if harmless else (0,))
    if "cobra: race" in done.stderr:
        sys.exit(done.stderr)
    if done.stdout != expected:
        sys.exit(f"--cobra-check: expected\n{expected}but got\n{done.stdout}")


def check(compiler, driver, options, arguments, directory):
    serial, forked = (os.path.join(directory, x) for x in ("serial", "forked"))
    flags = ["-O1", *WARNINGS, *arguments, "-lm"]
    plain = run([compiler, *flags, "-o", serial])
    quiet = [f"-Wno-cobra-{rule}" for rule in options.allow]
    cobra = run([*driver, *quiet, *flags, "-o", forked])
    if warnings_of(plain) != warnings_of(cobra):
        sys.exit(f"{compiler}: the warnings differ. Without Cobra:\n"
                 f"{plain.stderr}With it:\n{cobra.stderr}")

    expected = run([serial]).stdout
    if not expected:
        sys.exit("the program prints nothing to compare")
    for workers in ("1", "2", "8"):
        check_run(forked, expected, COBRA_WORKERS=workers)
    replay = check_run(forked, expected, COBRA_WORKERS="2", COBRA_INJECT="replay")
    if not options.allow and options.restarts and replay["restarts"] == 0:
        sys.exit("no task was restarted under replay")
    for workers in ("1", "2", "8") if options.faults else ():
        stats = check_run(forked, expected, COBRA_WORKERS=workers,
                          COBRA_INJECT="faults=1000,over=0.01,seed=1")
        if stats["restarts"] == 0:
            sys.exit(f"no fault struck with {workers} workers: {stats}")
    check_checked([*driver, *quiet, *flags], forked, expected, options.harmless)


def main():
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False, add_help=False)
    parser.add_argument("--faults", action="store_true")
    parser.add_argument("--no-restarts", dest="restarts", action="store_false")
    parser.add_argument("--harmless", action="store_true")
    parser.add_argument("--only", choices=["clang", "gcc"])
    parser.add_argument("--allow", action="append", default=[])
    options, arguments = parser.parse_known_args()
    is_cxx = any(x.endswith(".cpp") for x in arguments)
    driver = "cobra-c++" if is_cxx else "cobra-cc"
    clang, gcc = ("clang++", "g++") if is_cxx else ("clang", "gcc")
    with tempfile.TemporaryDirectory() as directory:
        if options.only != "gcc":
            check(clang, [driver], options, arguments, directory)
        if options.only != "clang":
            check(gcc, [driver, f"--cobra-compiler={gcc}"], options, arguments, directory)


if __name__ == "__main__":
    main()
