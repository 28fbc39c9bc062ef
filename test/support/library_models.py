"""library_models ROOT CASES

Tests the models of the C and C++ libraries against the real functions. Each line of CASES has
names, a colon, and a statement in which @ stands for each name in turn. Every function and class
that the analysis models, and that a restartable task may use, must have a line.

For each object that a statement names, there are tasks that read it first, overwrite it
afterwards, or read and then overwrite it afterwards. So a model that leaves out a write or a
read, or claims a write that need not happen, makes one of them restartable though it is not.
--cobra-check shows that, and a comparison with a copy shows a write that the check may miss too.
"""
import pathlib
import re
import sys
import tempfile

import oracle

ROW = re.compile(r'\{((?:\s*"[^"]*")+),(.*?)\},\n', re.S)
TABLES = {"LibraryFunctions.cpp": r"roles\(|LibraryModel::(?!Atomic|Aborts)",
          "StandardTypes.cpp": r"Kind::(Indexed|Linked|SharedPointer|Exception)"}

PRELUDE = """#include <bits/stdc++.h>
#include <cobra.h>
#include <malloc.h>
#include <sys/time.h>
using namespace std;
static int order(const void *a, const void *b) { return *(char *)a - *(char *)b; }
#define WITH_LIST(f, ...) static void call_##f(char *a, const char *format, ...) { \\
  va_list list, copy; va_start(list, format); va_copy(copy, list); \\
  f(__VA_ARGS__, format, copy); va_end(copy); va_end(list); }
WITH_LIST(vsprintf, a) WITH_LIST(vsnprintf, a, 16)
#define W(text) ((wchar_t *)(text) + 4)
#define ALL(items) items.begin(), items.end()
"""
# For each object: its parameter, how to read all of it, and how to overwrite it.
OBJECTS = {
    "a": ("char *a", "for (int i = 0; i < 64; i++) t += a[i];", "memset(a, 0, 64);"),
    "b": ("char *b", "for (int i = 0; i < 64; i++) t += b[i];", "memset(b, 0, 64);"),
    "end": ("char **end", "t += (long)*end;", "*end = 0;"),
    "v": ("vector<int> &v", "for (int i = 0; i < 4; i++) t += v[i];",
          "for (int i = 0; i < 4; i++) v[i] = 0;"),
    "s": ("string &s", "t += s[0];", "s[0] = 0;"),
}
DRIVER = """
template <class T> T made() {
  if constexpr (requires { typename T::mapped_type; }) return T{{1, 2}, {3, 4}};
  else if constexpr (requires { typename T::element_type; }) return make_shared<int>(1);
  else return T{3, 1, 2};
}
template <class... More> void run(int task, void (*body)(%(types)s, long *, More &...)) {
  alignas(16) char a[64] = "21 ab", b[64] = "2 b", old_a[64], old_b[64], *end = b;
  W(a)[0] = 'x', W(b)[0] = 'y';
  memcpy(old_a, a, 64), memcpy(old_b, b, 64);
  vector<int> v = {4, 1, 1, 3};
  string s = "12";
  long out;
  tuple<More...> more{made<More>()...};
  apply([&](More &...each) { body(a, b, &end, v, s, &out, each...); }, more);
  for (auto [name, is_same] : {pair("a", !memcmp(a, old_a, 64)), {"b", !memcmp(b, old_b, 64)},
                               {"end", end == b}, {"v", v == vector{4, 1, 1, 3}}, {"s", s == "12"}})
    if (!is_same) printf("%%d %%s\\n", task, name);
}
int main() { %(calls)s }
"""


def modelled(root):
    for file, wanted in TABLES.items():
        for names, row in ROW.findall((root / "tool/support" / file).read_text()):
            if re.search(wanted, row):
                yield from names.replace('"', " ").split()


def read_cases(path):
    """A statement may begin with one more parameter, in square brackets."""
    for line in path.read_text().splitlines():
        if line and not line.startswith("#"):
            names, _, statement = line.partition(":")
            for name in names.split():
                yield name, statement.strip().replace("@", name)


def variants(statement):
    """Each is a task's text, and the object that it reads before the statement."""
    yield statement, None
    for name, (_, read, overwrite) in OBJECTS.items():
        if re.search(rf"(?<![.%\w]){name}\b", statement):
            yield f"{read} {statement}", name
            yield f"{statement} {overwrite}", None
            yield f"{statement} {read} {overwrite}", None


def program_for(cases, directory):
    parameters = ", ".join(each[0] for each in OBJECTS.values())
    tasks, read_first = [], []
    for _, case in cases:
        more, statement = re.fullmatch(r"(?:\[(.*?)\] )?(.*)", case).groups()
        for text, name in variants(f"{{ {statement} }}") if statement else ():
            tasks.append(f"void task{len(tasks)}({parameters}, long *out{', ' * bool(more)}"
                         f"{more or ''}) {{ {oracle.FORK} {{ long t = 0; {text} *out = t; }} }}")
            read_first.append(name)
    calls = " ".join(f"run({index}, task{index});" for index in range(len(tasks)))
    driver = DRIVER % {"types": parameters, "calls": calls}
    return oracle.Program(directory / "models.cpp", PRELUDE, tasks, driver), read_first


def main():
    root, path = map(pathlib.Path, sys.argv[1:])
    cases = list(read_cases(path))
    if missing := set(modelled(root)) - {name for name, _ in cases}:
        sys.exit(f"{path} has no case for: {' '.join(sorted(missing))}")
    with tempfile.TemporaryDirectory() as directory:
        program, read_first = program_for(cases, pathlib.Path(directory))
        restartable = program.build()
        wrong, output = program.run()
    overwrote = {int(task) for task, name in map(str.split, output.splitlines())
                 if read_first[int(task)] == name}
    wrong |= overwrote & restartable
    for task in sorted(wrong):
        print("restartable, but overwrites its input:", program.tasks[task].split(oracle.FORK)[1])
    print(f"{len(restartable)} of {len(program.tasks)} tasks were restartable, {len(overwrote)} "
          f"changed what they had read, and {len(wrong)} contradict a model")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
