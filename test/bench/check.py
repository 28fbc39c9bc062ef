"""What --cobra-check costs in time and memory, against the pragma-free build."""
import suite
from harness import Context, Json, alternate, paired_ratio, summarize, table, verdict

MOST_TIME, MOST_MEMORY = 30, 10
COMPILERS = {"Clang": "", "GCC": "-gcc"}


def compare(context: Context, program: suite.Program, suffix: str) -> Json:
    """A report would fail the run, so this also shows that the programs draw none."""
    jobs = {variant: suite.job(suite.build(context, program.name, variant + suffix),
                               program.size_for(context))
            for variant in ("serial", "check")}
    if context.only_build:
        return {}
    runs = alternate(program.name + suffix, jobs, context.rounds)
    suite.check(f"{program.name}, check{suffix}", runs["check"], runs["serial"][0])
    serial, checked = summarize(runs["serial"]), summarize(runs["check"])
    return {"serial": serial, "checked": checked,
            "time": paired_ratio(checked["samples"], [max(x, 1e-6) for x in serial["samples"]]),
            "memory": checked["peak_mib"] / serial["peak_mib"]}


def row(name: str, by_compiler: Json) -> list[str]:
    times, memories = ([each[what] for each in by_compiler.values()] for what in ("time", "memory"))
    return [name, *(f"{ratio:.1f}" for ratio in times), verdict(max(times), MOST_TIME),
            *(f"{ratio:.1f}" for ratio in memories), verdict(max(memories), MOST_MEMORY)]


def measure(context: Context) -> Json:
    programs = {program.name: {compiler: compare(context, program, suffix)
                               for compiler, suffix in COMPILERS.items()}
                for program in suite.chosen(context)}
    if context.only_build:
        return {}
    header = ["Program", *(f"time, {name}" for name in COMPILERS), f"within {MOST_TIME}",
              *(f"memory, {name}" for name in COMPILERS), f"within {MOST_MEMORY}"]
    rows = [row(name, each) for name, each in programs.items()]
    return {"programs": programs,
            "tables": [table("A checked program over its serial build", header, rows,
                             "Time is the kernel's, and memory the process's peak.")]}
