"""reports [--all-levels] SOURCE [OPTION...]

Builds SOURCE with --cobra-check, with Clang and with GCC behind, and runs it. The reports must
be just those that its comments announce, and the status 66 if there are any and else 0:

  // race: NAME      this line is in a race with the other line of that name, or with itself
  // promise: NAME   the same for a false promise

The report must name a line that has a fork. Clang builds at -O2 and GCC at -O0, or each at both.
"""
import collections
import os
import pathlib
import re
import subprocess
import sys
import tempfile

REPORT = re.compile(r"^cobra: (race|false promise): [a-z ]+ at (.+):(\d+) and [a-z ]+ at "
                    r"(.+):(\d+), fork at (.+):(\d+)$", re.M)
Report = collections.namedtuple("Report", "kind files lines fork")


def parse(stderr):
    return [Report(found[1], {os.path.basename(found[x]) for x in (2, 4, 6)},
                   frozenset({int(found[3]), int(found[5])}), int(found[7]))
            for found in REPORT.finditer(stderr)]


def build_and_run(source, program, *options, gcc=False, arguments=()):
    """What the checked program printed, and its status."""
    is_cxx = str(source).endswith(".cpp")
    real = [f"--cobra-compiler={'g++' if is_cxx else 'gcc'}"] if gcc else []
    subprocess.run(["cobra-c++" if is_cxx else "cobra-cc", *real, "--cobra-check", "-w",
                    str(source), *options, "-lm", "-o", str(program)], check=True)
    return subprocess.run([str(program), *arguments], stdin=subprocess.DEVNULL, timeout=300,
                          capture_output=True, text=True, errors="replace")


def announced(lines):
    named = collections.defaultdict(set)
    for number, line in enumerate(lines, 1):
        for kind, name in re.findall(r"// (race|promise): (\w+)", line):
            named[kind.replace("promise", "false promise"), name].add(number)
    return {(kind, frozenset(numbers)) for (kind, _), numbers in named.items()}


def complaints(done, source):
    lines = source.read_text().splitlines()
    expected, reports = announced(lines), parse(done.stderr)
    seen = [(each.kind, each.lines) for each in reports]
    for kind, numbers in expected ^ set(seen):
        yield f"{'missing' if (kind, numbers) in expected else 'false'} {kind}: {sorted(numbers)}"
    if len(seen) != len(set(seen)):
        yield "a pair of lines is reported twice"
    for each in reports:
        if each.files != {source.name} or not re.search("fork|parallel_for", lines[each.fork - 1]):
            yield f"misplaced: {each}"
    if done.returncode != (66 if expected else 0):
        yield f"status {done.returncode}"


def main():
    all_levels = sys.argv[1] == "--all-levels"
    source, *options = sys.argv[1 + all_levels:]
    builds = [(False, "-O2"), (True, "-O0")] + [(False, "-O0"), (True, "-O3")] * all_levels
    failures = []
    with tempfile.TemporaryDirectory() as scratch:
        for gcc, level in builds:
            done = build_and_run(source, f"{scratch}/program", level, *options, gcc=gcc)
            failures += [f"{'GCC' if gcc else 'Clang'} {level}: {each}"
                         for each in complaints(done, pathlib.Path(source))]
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
