"""Check the lint against a file of the corpus, or check the file's labels by running it.

The labels are model-labelled. A function named warn_* has a task that is not idempotent and must
get an idempotence, side-effect or unknown-call finding; one named no_warn_* must get no finding.
Three comments, inside a function or on the lines just above it, make exceptions:

  // known false alarm          a no_warn_* function that does get a finding
  // a run cannot show it: WHY  a warn_* function whose result a replay need not change
  // the check reports it: WHY  a no_warn_* function that overwrites what it read, to no effect

`lint` fails on a miss or an unmarked false alarm, and lints C++ with both standard libraries.
`run` adds the idempotent clause to every fork, so that the lint has no say, and compares each
function's output with and without COBRA_INJECT. corpus.h has the programs' command line.
`check` runs the file under --cobra-check: no task that the lint passes may draw a false promise.
"""
import argparse
import collections
import dataclasses
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile

import reports

HEAD = re.compile(r"(?![\s/#]).*?\b((?:no_)?warn_\w+)\(")
FINDING = re.compile(r"^(.+?):(\d+):\d+: (?:warning|error): .*\[.*?(cobra-[a-z-]+)\]$", re.M)
FORK = re.compile(r"^(\s*#pragma cobra fork(?: for\b)?)", re.M)
NOT_IDEMPOTENT = {"cobra-idempotence", "cobra-side-effect", "cobra-unknown-call"}
FAULTS = "faults=20,over=0.01,seed=1"
FAULT_SECONDS = "0.03"


@dataclasses.dataclass
class Function:
    name: str
    lines: range
    text: str

    @property
    def safe(self):
        return self.name.startswith("no_")


def functions(path):
    """The labelled functions of a file that clang-format has laid out."""
    lines = path.read_text().splitlines()
    found = []
    for at, line in enumerate(lines):
        head = HEAD.match(line)
        if not head or line.endswith(";"):
            continue
        first = at
        while lines[first - 1].startswith(("//", "template")):
            first -= 1
        end = lines.index("}", at) + 1
        found.append(Function(head[1], range(first + 1, end + 1), "\n".join(lines[first:end])))
    if not found:
        sys.exit(f"{path}: no labelled functions")
    return found


def language_flags(path):
    return ["-std=c++20"] if path.suffix == ".cpp" else []


def lint(path, flags, totals):
    """Yields a message for each disagreement between the lint and the labels."""
    done = subprocess.run(["cobra-lint", str(path), "--", *language_flags(path), *flags],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=300)
    if done.returncode not in (0, 1):
        yield f"cobra-lint ended with status {done.returncode}:\n{done.stdout}"
        return
    labelled = functions(path)
    findings = collections.defaultdict(list)
    for finding in FINDING.finditer(done.stdout):
        owner = next((f for f in labelled if int(finding[2]) in f.lines), None)
        if owner and os.path.basename(finding[1]) == path.name:
            findings[owner.name].append(finding)
        else:
            yield f"finding outside the labelled functions: {finding[0]}"
    for f in labelled:
        own = findings[f.name]
        known = "// known false alarm" in f.text
        totals["safe"] += f.safe
        totals["unsafe"] += not f.safe
        if not f.safe:
            if not any(finding[3] in NOT_IDEMPOTENT for finding in own):
                totals["misses"] += 1
                yield f"miss: {f.name}"
        elif own:
            totals["false alarms"] += 1
            if not known:
                yield f"false alarm: {f.name}\n    {own[0][0]}"
        elif known:
            yield f"marked as a known false alarm, but has no finding: {f.name}"


def execute(program, args, inject=None):
    """A run's exit status and output, and its counters."""
    env = dict(os.environ, COBRA_WORKERS="2", COBRA_STATS="1")
    env.pop("COBRA_INJECT", None)
    if inject:
        env["COBRA_INJECT"] = inject
    done = subprocess.run([program, *args], env=env, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace", timeout=60)
    stats = re.search(r"^\{.*\}$", done.stderr, re.M)
    return (done.returncode, done.stdout), json.loads(stats[0]) if stats else {}


def run(path, totals):
    """Yields a message for each label that running the task contradicts."""
    with tempfile.TemporaryDirectory() as scratch:
        source = pathlib.Path(scratch, path.name)
        source.write_text(FORK.sub(r"\1 idempotent", path.read_text()))
        program = str(source.with_suffix(""))
        compiler = "cobra-c++" if path.suffix == ".cpp" else "cobra-cc"
        subprocess.run([compiler, *language_flags(path), "-w", f"-I{path.parent}", str(source),
                        *path.parent.glob("Inputs/" + path.name), "-o", program, "-lm"],
                       check=True)
        for f in functions(path):
            expected, _ = execute(program, [f.name])
            if expected[0] != 0 or f.name not in expected[1]:
                yield f"does not run without faults: {f.name}: {expected}"
                continue
            if not f.safe and "// a run cannot show it" in f.text:
                totals["that a run cannot show"] += 1
                continue
            replayed, stats = execute(program, [f.name], "replay")
            if not f.safe:
                totals["unsafe"] += 1
                if replayed == expected:
                    yield f"keeps its result under replay: {f.name}"
                continue
            totals["safe"] += 1
            if replayed != expected:
                yield f"changes its result under replay: {f.name}: {replayed}"
            elif not stats.get("restarts"):
                yield f"was not replayed: {f.name}"
            faulted, stats = execute(program, [f.name, FAULT_SECONDS], FAULTS)
            totals["injected faults"] += stats.get("faults", 0)
            if faulted != expected:
                yield f"changes its result under {FAULTS}: {f.name}: {faulted}"


def broken_promises(path, text, scratch):
    """The names of the functions whose forks draw a false promise, with this text for the file."""
    source = pathlib.Path(scratch, path.name)
    source.write_text(text)
    done = reports.build_and_run(source, source.with_suffix(""), *language_flags(path),
                                 f"-I{path.parent}", *path.parent.glob("Inputs/" + path.name))
    if done.returncode not in (0, 66):
        sys.exit(f"{path}: status {done.returncode}\n{done.stderr}")
    labelled = functions(path)
    return {next((f.name for f in labelled if each.fork in f.lines), f"line {each.fork}")
            for each in reports.parse(done.stderr) if each.kind == "false promise"}


def check(path, totals):
    """Yields a message for each restartable verdict that --cobra-check contradicts."""
    text = path.read_text()
    excused = {f.name for f in functions(path)
               if re.search("fork.* idempotent|// the check reports it", f.text)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sorted(broken_promises(path, text, scratch) - excused):
            yield f"restartable, but draws a false promise: {name}"
        caught = broken_promises(path, FORK.sub(r"\1 idempotent", text), scratch)
    totals["unsafe"] += sum(not f.safe for f in functions(path))
    totals["reported when vouched"] += len(caught)
    if not caught:
        yield "no task is reported even when all are vouched for"


def report(title, problems, totals):
    """Prints the problems and the totals; returns the number of problems."""
    problems = list(problems)
    for problem in problems:
        print(f"{title}: {problem}")
    print(f"{title}: " + ", ".join(f"{n} {what}" for what, n in totals.items()), flush=True)
    return len(problems)


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", choices=["lint", "run", "check"])
    parser.add_argument("files", nargs="+", type=pathlib.Path)
    args = parser.parse_args()
    failures = 0
    overall = collections.Counter()
    for path in args.files:
        if args.mode != "lint":
            totals = collections.Counter()
            judge = run if args.mode == "run" else check
            failures += report(path.name, judge(path, totals), totals)
            overall.update(totals)
            continue
        libraries = [["-stdlib=libstdc++"], ["-stdlib=libc++"]] if path.suffix == ".cpp" else [[]]
        worst = collections.Counter()
        for flags in libraries:
            totals = collections.Counter({"safe": 0, "unsafe": 0, "misses": 0, "false alarms": 0})
            failures += report(" ".join([path.name, *flags]), lint(path, flags, totals), totals)
            for what, n in totals.items():
                worst[what] = max(worst[what], n)
        overall.update(worst)
    if len(args.files) > 1:
        report("total", [], overall)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
