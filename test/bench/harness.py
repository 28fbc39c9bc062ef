"""What the benchmark sections share: compiling, running, statistics and tables.

A section is a module with `measure(context) -> dict`. It compiles what it needs, returns {} if
`context.only_build`, and otherwise returns data that JSON can hold. Under "tables" go the results
of `table`, which run.py prints. A section may also have `draw(result, directory)`.
"""
import json
import os
import select
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Collection, Iterable, Mapping, Sequence, TypeVar

Json = dict[str, Any]
Word = str | Path
Key = TypeVar("Key")

HERE = Path(__file__).resolve().parent


class Failure(Exception):
    """A benchmark did not build, did not run, or gave a wrong result."""


@dataclass(frozen=True)
class Context:
    prefix: Path  # holds bin/cobra-cc
    build: Path  # CMake's build directory
    out: Path
    rounds: int = 3
    only_build: bool = False
    quick: bool = False  # tiny sizes: a test of the suite, not a measurement
    programs: Sequence[str] = ()  # the speed and faults programs to run; empty for all
    clang: str = "clang-19"
    clangxx: str = "clang++-19"

    def tool(self, name: str) -> Path:
        return self.prefix / "bin" / name


def progress(text: str) -> None:
    print(f"[{time.strftime('%H:%M:%S')}] {text}", file=sys.stderr, flush=True)


def compile_cached(context: Context, name: str, command: Sequence[Word],
                   depends: Iterable[Path] = ()) -> Path:
    """Runs `command -o OUT/bin/name`, unless the command and its inputs are as they were.

    The inputs are `depends`, the files that the command names and, for Cobra's own compilers, the
    installation. What the compiler printed is kept for `diagnostics`.
    """
    binary = context.out / "bin" / name
    binary.parent.mkdir(parents=True, exist_ok=True)
    words = [str(word) for word in command] + ["-o", str(binary)]
    inputs = [*depends, *(Path(word) for word in words[:-1] if os.path.isfile(word))]
    if Path(words[0]).name.startswith("cobra-"):
        for pattern in ("libexec/cobra/*", "include/cobra/*.h", "lib/libcobra*.a",
                        "lib/cobra/*"):
            inputs += context.prefix.glob(pattern)
    stamp = Path(f"{binary}.stamp")
    state = json.dumps([words, sorted((str(path), path.stat().st_mtime_ns) for path in inputs)])
    if binary.exists() and stamp.exists() and stamp.read_text() == state:
        return binary
    progress(f"compiling {name}")
    stamp.unlink(missing_ok=True)
    done = subprocess.run(words, capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{shlex.join(words)}\n{done.stderr}")
    sys.stderr.write(done.stderr)
    Path(f"{binary}.log").write_text(done.stderr)
    stamp.write_text(state)
    return binary


def diagnostics(binary: Path) -> str:
    return Path(f"{binary}.log").read_text()


@dataclass(frozen=True)
class Job:
    command: Sequence[Word]
    environment: Mapping[str, str] = field(default_factory=dict)
    timeout: float = 120
    may_time_out: bool = False
    status: int = 0  # the exit status to expect


def last_object(text: str) -> Json:
    lines = [line for line in text.splitlines() if line.startswith("{")]
    return dict(json.loads(lines[-1])) if lines else {}


@dataclass(frozen=True)
class Run:
    wall: float
    cpu: float
    max_rss_kib: int
    stdout: str
    stderr: str
    timed_out: bool

    @property
    def report(self) -> Json:
        """The last line of JSON that the program printed."""
        return last_object(self.stdout)

    @property
    def stats(self) -> Json:
        """What COBRA_STATS=1 printed."""
        return last_object(self.stderr)

    @property
    def seconds(self) -> float:
        """By the program's own clock, which leaves out set-up, if it reports one."""
        return float(self.report.get("seconds", self.wall))

    @property
    def peak_mib(self) -> float:
        """wait4's figure is never below this script's size, so a program's own is preferred."""
        return float(self.report.get("peak_kib", self.max_rss_kib)) / 1024


def run(job: Job) -> Run:
    words = [str(word) for word in job.command]
    inherited = {name: value for name, value in os.environ.items()
                 if not name.startswith(("COBRA_", "OMP_", "GOMP_", "KMP_"))}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        child = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                                 env={**inherited, **job.environment})
        handle = os.pidfd_open(child.pid)
        timed_out = not select.select([handle], [], [], job.timeout)[0]
        if timed_out:
            signal.pidfd_send_signal(handle, signal.SIGKILL)
        os.close(handle)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        result = Run(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, out.read(),
                     err.read(), timed_out)
    if not job.may_time_out if timed_out else child.returncode != job.status:
        why = f"no end after {job.timeout:g} s" if timed_out else f"status {child.returncode}"
        settings = [f"{name}={value}" for name, value in job.environment.items()]
        raise Failure(f"{shlex.join(settings + words)}: {why}\n{result.stderr}")
    return result


def alternate(title: str, jobs: Mapping[Key, Job], rounds: int,
              slow: Collection[Key] = ()) -> dict[Key, list[Run]]:
    """Runs every job once a round, so that a slow spell of the machine falls on all alike.

    The `slow` ones run in the first third of the rounds only.
    """
    runs: dict[Key, list[Run]] = {key: [] for key in jobs}
    for number in range(rounds):
        progress(f"{title}: round {number + 1} of {rounds}")
        for key in reversed(list(jobs)) if number % 2 else jobs:
            if key not in slow or 3 * number < rounds:
                runs[key].append(run(jobs[key]))
    return runs


def spread(values: Sequence[float]) -> float:
    """Half the interquartile range, as a fraction of the median."""
    if len(values) < 2:
        return 0
    low, middle, high = statistics.quantiles(values)
    return (high - low) / 2 / middle if middle else 0


def paired_ratio(samples: Sequence[float], others: Sequence[float]) -> float:
    """The median of each round's ratio, which a drift in the machine's speed leaves alone."""
    return statistics.median(one / other for one, other in zip(samples, others))


def summarize(runs: Sequence[Run]) -> Json:
    samples = [each.seconds for each in runs]
    return {"seconds": statistics.median(samples), "spread": spread(samples), "samples": samples,
            "peak_mib": statistics.median(each.peak_mib for each in runs)}


def show_time(summary: Json) -> str:
    return f"{summary['seconds']:.3f} ±{summary['spread']:.0%}"


def verdict(value: float, limit: float) -> str:
    return "met" if value <= limit else "**missed**"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]],
          note: str = "") -> str:
    """Markdown."""
    lines = ["| " + " | ".join(str(cell) for cell in row) + " |" for row in [header, *rows]]
    lines.insert(1, "|" + "---|" * len(header))
    return "\n\n".join(filter(None, [f"### {title}", "\n".join(lines), note]))
