"""The programs in programs/, and the ways to build and start them."""
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Sequence

from harness import HERE, Context, Failure, Job, Run, Word, compile_cached

SOURCES = HERE / "programs"
FLAGS = ["-std=c++17", "-O2", "-Wall", "-Wextra"]


@dataclass(frozen=True)
class Program:
    name: str
    size: int  # 0.3 to 0.6 s of serial work
    tiny: int
    cut_offs: Sequence[int] = ()  # what the peers may choose from; only recursions have them
    trees: int = 0  # only the paper's four have this

    def size_for(self, context: Context) -> int:
        return self.tiny if context.quick else self.size


PROGRAMS = [
    Program("swaptions", 8000, 200, trees=1),
    Program("blackscholes", 50000, 1000, trees=100),
    Program("fluidanimate", 1584, 48, trees=3500),
    Program("streamcluster", 512, 8, trees=53460),
    Program("fib", 40, 20, cut_offs=(18, 23, 28)),
    Program("nqueens", 13, 7, cut_offs=(7, 9, 11)),
    Program("tree_search", 10, 5, cut_offs=(3, 5, 7)),
    Program("mergesort", 3000000, 20000, cut_offs=(1000, 10000, 100000)),
    Program("quicksort", 4000000, 20000, cut_offs=(1000, 10000, 100000)),
    Program("skewed_loop", 18000, 1000),
    Program("vector_loop", 4000, 10),
    Program("short_loops", 25000, 100),
]


def chosen(context: Context) -> list[Program]:
    names = [program.name for program in PROGRAMS]
    if unknown := [name for name in context.programs if name not in names]:
        raise Failure(f"no program '{unknown[0]}'; choose from {', '.join(names)}")
    return [program for program in PROGRAMS if program.name in (context.programs or names)]


def build(context: Context, name: str, variant: str) -> Path:
    """A lint warning is an error here, so every task that is measured is restartable."""
    cobra: list[Word] = [context.tool("cobra-c++"), "-Werror=cobra"]
    commands: dict[str, list[Word]] = {
        "serial": [context.clangxx],
        "serial-gcc": ["g++"],
        "cobra": [*cobra, f"--cobra-compiler={context.clangxx}"],
        "cobra-gcc": [*cobra, "--cobra-compiler=g++"],
        "check": [*cobra, "--cobra-check", f"--cobra-compiler={context.clangxx}"],
        "check-gcc": [*cobra, "--cobra-check", "--cobra-compiler=g++"],
        "tbb": [context.clangxx, "-DWITH_TBB"],
        "llvm-omp": [context.clangxx, "-fopenmp"],
        "gcc-omp": ["g++", "-fopenmp"],
    }
    libraries = ["-ltbb"] if variant == "tbb" else []
    return compile_cached(context, f"{name}.{variant}",
                          [*commands[variant], *FLAGS, SOURCES / f"{name}.cpp", *libraries],
                          depends=SOURCES.glob("*.h"))


def job(binary: Path, *arguments: int, workers: int = 2) -> Job:
    counts = dict.fromkeys(["COBRA_WORKERS", "OMP_NUM_THREADS", "TBB_WORKERS"], str(workers))
    return Job([binary, *map(str, arguments)], {**counts, "COBRA_STATS": "1"})


def check(what: str, runs: Iterable[Run], reference: Run) -> None:
    expected = reference.report["checksum"]
    for each in runs:
        if not each.timed_out and each.report["checksum"] != expected:
            raise Failure(f"{what}: checksum {each.report['checksum']}, but the pragma-free "
                          f"build gives {expected}")
