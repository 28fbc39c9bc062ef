"""layers ROOT

Checks that includes run one way in ROOT/tool and in ROOT/runtime. The order is that of
the table of folders in ROOT/docs/architecture.md: a file may include only what is in its
own folder, or in one above that in the table. Nor may headers include each other in a ring.
"""
import graphlib
import os
import pathlib
import re
import sys

ROW = re.compile(r"^\| `((?:tool|runtime)(?:/[\w/]+)?)` \|", re.M)
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.M)
SEARCHED = ["tool", "runtime", "runtime/include"]


def includes_of(file):
    """The project's own files that a file includes."""
    for name in INCLUDE.findall(file.read_text()):
        for folder in [file.parent, *SEARCHED]:
            if (found := pathlib.Path(os.path.normpath(pathlib.Path(folder, name)))).is_file():
                yield found
                break


def folder_of(file):
    return re.sub("^(runtime/include)/.*", r"\1", file.parent.as_posix())


def complaints(order, graph):
    for folder in sorted({folder_of(file) for file in graph} ^ set(order)):
        yield f"{folder} is " + ("in the table, but has no source" if folder in order
                                 else "not in the table")
    for file, included in graph.items():
        for other in included:
            own, theirs = folder_of(file), folder_of(other)
            if own in order and theirs in order and (
                    order.index(theirs) > order.index(own) or file.parts[0] != other.parts[0]):
                yield f"{file} must not include {other}"
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as ring:
        yield "a ring of includes: " + ", ".join(sorted({str(file) for file in ring.args[1]}))


def main():
    os.chdir(sys.argv[1])
    order = ROW.findall(pathlib.Path("docs/architecture.md").read_text())
    graph = {file: list(includes_of(file))
             for top in ("tool", "runtime") for file in sorted(pathlib.Path(top).rglob("*"))
             if file.suffix in (".cpp", ".h", ".hpp", ".def")}
    if wrong := list(complaints(order, graph)):
        sys.exit("\n".join(wrong))
    print(f"{sum(map(len, graph.values()))} includes in {len(order)} folders run one way")


if __name__ == "__main__":
    main()
