# lit's settings. RUN lines are bash, with pipefail.
# flake8: noqa: F821
import os
import shutil
import sys

import lit.formats

here = os.path.dirname(os.path.abspath(__file__))
prefix = lit_config.params.get("prefix", config.build_dir)

config.name = "cobra"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".cpp", ".test"]
config.excludes = ["Inputs", "bench", "support", "unit"]
config.test_source_root = here
config.test_exec_root = lit_config.params.get(
    "scratch", os.path.join(config.build_dir, "test", "out"))

config.environment["PATH"] = os.pathsep.join(
    [os.path.join(prefix, "bin"), config.llvm_bin, "/usr/bin", "/bin"])
config.environment["HOME"] = config.test_exec_root


def script(name):
    return f"{sys.executable} {os.path.join(here, 'support', name)}"


config.substitutions += [
    ("%same_as_serial", script("same_as_serial.py")),
    ("%expect", script("expect.py")),
    ("%right_or_loud", script("right_or_loud.py")),
    ("%python", sys.executable),
    ("%prefix", prefix),
    ("%build", config.build_dir),
    ("%root", os.path.dirname(here)),
]

with open("/proc/cpuinfo") as info:
    flags = info.read().split()
config.available_features |= {"avx2", "avx512bw"} & set(flags)
config.available_features.add(os.uname().machine)
if lit_config.params.get("qemu") and shutil.which("qemu-system-x86_64"):
    config.available_features.add("qemu")
