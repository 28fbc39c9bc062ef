#!/usr/bin/python3
"""Runs the benchmarks, prints Markdown tables, and writes results.json and the charts."""
import argparse
import importlib
import json
import os
import platform
import shutil
import subprocess
import sys
import time
from pathlib import Path

from harness import Context, Failure, Json, progress

SECTIONS = ["speed", "faults", "scaling", "pages", "toolchain", "check"]


def hardware(context: Context) -> Json:
    def version(compiler: str) -> str:
        return subprocess.check_output([compiler, "--version"], text=True).splitlines()[0]

    models = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
              if line.startswith("model name")]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return {"cpu": models[0] if models else platform.machine(),
            "cores": len(os.sched_getaffinity(0)), "memory_gib": round(memory / 2**30),
            "kernel": platform.release(), "clang": version(context.clangxx), "gcc": version("g++")}


def parse() -> tuple[Context, list[str]]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prefix", type=Path, required=True, help="where bin/cobra-cc is")
    parser.add_argument("--build", type=Path, required=True, help="CMake's build directory")
    parser.add_argument("--out", type=Path, required=True, help="for binaries and results")
    parser.add_argument("--rounds", type=int, default=3,
                        help="runs of each case; the noisiest get more (default: 3)")
    parser.add_argument("--only-build", action="store_true", help="compile, and run nothing")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to test the suite")
    parser.add_argument("--program", action="append", default=[], metavar="NAME",
                        help="in speed, faults and check, only this program; may be repeated")
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"{', '.join(SECTIONS)} (default: all)")
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"no section '{unknown[0]}'; choose from {', '.join(SECTIONS)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    suffix = "-19" if shutil.which("clang++-19") else ""
    context = Context(options.prefix.resolve(), options.build.resolve(), options.out.resolve(),
                      options.rounds, options.only_build, options.quick, options.program,
                      f"clang{suffix}", f"clang++{suffix}")
    if not context.tool("cobra-c++").exists():
        parser.error(f"{context.tool('cobra-c++')} does not exist")
    return context, options.sections or SECTIONS


def run_section(context: Context, name: str) -> None:
    progress(f"section {name}")
    section = importlib.import_module(name)
    start, load = time.monotonic(), os.getloadavg()[0]
    result = section.measure(context)
    if context.only_build:
        return
    result["conditions"] = {"rounds": context.rounds, "quick": context.quick,
                            "load_before": load, "took_seconds": round(time.monotonic() - start)}
    file = context.out / "results.json"
    results = json.loads(file.read_text()) if file.exists() else {}
    results.update({"hardware": hardware(context), name: result})
    file.write_text(json.dumps(results, indent=1) + "\n")
    print(f"## {name.capitalize()}", *result.get("tables", []), sep="\n\n", end="\n\n", flush=True)
    if hasattr(section, "draw") and not context.quick:
        section.draw(result, context.out)


def main() -> int:
    context, sections = parse()
    context.out.mkdir(parents=True, exist_ok=True)
    if not context.only_build:
        print("{cpu}, {cores} cores, {memory_gib} GiB, Linux {kernel}; {clang}; {gcc}.\n"
              .format(**hardware(context)))
    failed = []
    for name in sections:
        try:
            run_section(context, name)
        except (Failure, OSError, ModuleNotFoundError) as failure:
            progress(f"section {name} failed: {failure}")
            failed.append(name)
    if failed:
        progress(f"failed: {', '.join(failed)}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
