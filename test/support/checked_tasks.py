"""checked_tasks FIRST_SEED COUNT

Writes COUNT files of random tasks, C for an even seed and C++ for an odd one. They add null
pointers, structs, unions, indirect calls, narrow integers, lambdas, containers and exceptions to
what random_tasks writes. Each runs under --cobra-check, with separate and with overlapping
arguments, and none that the lint calls restartable may draw a false promise, unless its
verdict says that the overlap is not tested. To show that one could, the first file of each
language is also run with all its tasks vouched for.
"""
import collections
import pathlib
import shutil
import sys
import tempfile

import oracle
import random_tasks

TASKS = 100
C_PRELUDE = random_tasks.PRELUDE.replace(
    "#pragma cobra idempotent\nvoid may_stop(void);", "#define may_stop()") + """
struct pair { u64 first, second; };
struct node { u64 *data; struct pair both; unsigned low : 4, high : 4; struct node *next; };
union word { u64 whole; unsigned half[2]; unsigned char byte[8]; };
u64 global[8], *global_pointer;
static void bump(u64 *p, u64 v) { *p += v; }
static void set_global(u64 *p, u64 v) { global[v % 2] = *p; }
static void redirect(u64 **p, u64 *to) { *p = to; }
static u64 *either(u64 *p, u64 *q, long first) { return first ? p : q; }
void (*hook)(u64 *, u64) = set;
static void (*const actions[])(u64 *, u64) = {set, bump, set_global};
"""
CXX_PRELUDE = """#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>
""" + C_PRELUDE + """struct base { virtual void act(u64 *p) const { *p = 1; } };
struct derived : base { void act(u64 *p) const override { ++*p; } };
struct at_exit { u64 *p; ~at_exit() { *p = 9; } };
struct objects { std::vector<u64> v, w; std::string text; std::map<long, u64> map; base *any; };
static void throw_if(bool must) { if (must) throw std::runtime_error("must"); }
"""
PARAMETERS = "u64 *a, u64 *b, u64 *z, struct node *s, union word *u, long n, long m"
DRIVER = """
#ifdef __cplusplus
#define MORE , more
#else
#define MORE
#endif
int main(int count, char **words) {
  static __typeof__(task0) *const tasks[] = {%s};
  static u64 data[4][512];
  for (size_t t = 0; t < sizeof tasks / sizeof *tasks; t++)
    for (long round = 0; round < 24; round++) {
      long n = round %% 6, m = (round + round / 6 + t) %% 5;
      for (u64 i = 0; i < 2048; i++) data[i / 512][i %% 512] = i * i %% 1009 + round;
      u64 *a = data[0] + 128, *b = count > 1 ? a + round / 6 - 1 : data[1] + 128;
      struct node last = {b, {1, 2}, 1, 2, 0}, first = {data[2] + 128, {3, 4}, 3, 4, &last};
      union word u = {(u64)round};
      global_pointer = count > 1 ? a : data[3] + 128;
      hook = actions[round %% 2];
#ifdef __cplusplus
      derived one;
      objects more{std::vector<u64>(16, n), std::vector<u64>(16, m), "some text", {{1, 2}}, &one};
#endif
      last.data = count > 1 ? b : data[2] + 300;
      tasks[t](a, b, round / 6 %% 2 ? 0 : count > 1 ? a : data[3] + 300, &first, &u, n, m MORE);
    }
}
"""

# In these, P is a pointer, C a cell, V a value, I an index, S a small index, and B a block.
C_STATEMENTS = """
if (z) z[I] = V;
if (!z) { B }
p = z ? z : P;
{ u64 *r = m > 2 ? 0 : P; if (r) r[I] = V; else { B } }
{ u64 *r = 0; if (n > m) r = P; if (!r) { B } }
redirect(&p, P);
q = either(P, P, m & 1);
s->data[I] = V;
t += s->next->data[I];
s->both.first = V;
t += s->both.second;
s->both = s->next->both;
{ struct pair copy = s->both; copy.first += V; s->next->both = copy; }
{ struct node copy = *s; copy.data = P; copy.data[I] = V; }
for (struct node *e = s; e; e = e->next) e->both.second = V;
s->low = V;
t += s->high;
u->half[m & 1] = V;
t += u->byte[S];
u->whole = V;
{ union { u64 *one; u64 *other; } both; both.one = P; both.other[I] = V; }
{ union word w; w.whole = 0; w.byte[0] = m; if (w.half[0]) { B } }
hook(&C, V);
actions[m % 3](&C, V);
{ void (*f)(u64 *, u64) = n > 2 ? set : bump; f(&C, V); }
global[S] = V;
t += global[S];
global_pointer[I] = V;
set_global(&C, t);
P[(signed char)(S + 126) / 4] = V;
P[(unsigned char)(S + 254) % 64] = V;
t += P[((unsigned)S - 1) % 8];
{ unsigned char c = 255; c += m; if (c < 255) { B } }
{ unsigned w = n; if (w - 3 > 10) { B } }
for (unsigned char c = 254; c != 2; c++) P[c % 8] = V;
((unsigned char *)P)[S] = V;
switch (m) { case 1: B case 2: B break; default: B }
""".strip().splitlines()
CXX_STATEMENTS = """
[&] { B }();
{ auto f = [=](u64 v) { P[I] = v; }; f(V); }
{ auto f = [&r = C](auto v) { r = v; }; if (m) f(V); }
{ auto f = [p]() mutable { return ++p; }; *f() = V; }
o.v[S] = V;
t += o.v[S];
o.w.at(S) = o.v.front();
o.w = o.v;
o.v.swap(o.w);
o.v.push_back(V);
for (u64 &e : o.w) e = V;
t += std::accumulate(o.w.begin(), o.w.end(), 0UL);
std::fill_n(P, n, V);
std::copy_n(o.v.begin(), n, P);
std::sort(p, p + n);
std::for_each(q, q + n, [&](u64 &e) { e = t; });
std::swap(C, C);
{ std::vector<u64> mine(p, p + n); mine.push_back(V); t += mine[0]++; }
{ std::vector<u64 *> all{P, P}; all[m & 1][I] = V; }
{ std::span<u64> part(P, 8); part[S] = V; }
{ auto mine = std::make_unique<u64>(V); t += ++*mine; }
o.text[S] = 'a';
t += o.text.find('t');
o.map[m] = V;
t += o.map.count(n);
o.any->act(&C);
{ at_exit last{&C}; B }
try { throw_if(m > 2); B } catch (const std::exception &) { B }
try { if (n == m) throw P; B } catch (u64 *thrown) { thrown[I] = V; }
try { t += o.v.at(n * 4); C = 1; } catch (...) { B }
""".strip().splitlines()


class Writer(random_tasks.Writer):
    def __init__(self, seed, is_cxx):
        super().__init__(seed)
        self.is_cxx = is_cxx

    def statement(self, depth, counters):
        if self.random.random() < 0.45:
            return super().statement(depth, counters)
        forms = CXX_STATEMENTS if self.is_cxx and self.random.random() < 0.6 else C_STATEMENTS
        form = self.random.choice([each for each in forms if depth > 0 or "B" not in each])
        parts = {"P": self.pointer, "C": lambda: self.cell(counters),
                 "V": lambda: self.value(counters), "I": lambda: self.index(counters),
                 "S": lambda: self.random.choice(["0", "1", "n", "m", "(t % 4)"]),
                 "B": lambda: "{ " + self.block(depth - 1, counters) + " }"}
        return "".join(parts[letter]() if letter in parts else letter for letter in form)

    def task(self, name):
        more = ", objects &o" if self.is_cxx else ""
        alias = self.random.choice(["a", "b", "a + 1", "b + n"])
        return (f"void {name}({PARAMETERS}{more}) {{ u64 *given = {alias}; {oracle.FORK} "
                "{ u64 t = 0, scratch[256] = {0}, *own = scratch + 64, *p = given, *q = b; "
                f"long k = 0; {self.block(2, [])} {self.block(1, [])} b[200] = t + own[0]; }} }}")


def program_for(seed, directory):
    is_cxx = seed % 2 == 1
    writer, names = Writer(seed, is_cxx), [f"task{index}" for index in range(TASKS)]
    return oracle.Program(directory / f"seed{seed}.{'cpp' if is_cxx else 'c'}",
                          CXX_PRELUDE if is_cxx else C_PRELUDE,
                          [writer.task(name) for name in names], DRIVER % ", ".join(names))


def judge(program, totals):
    totals["restartable"] += len(program.build())
    apart, _ = program.run()
    overlapping = program.run("overlap")[0] - apart
    announced = set(filter(program.has_untested_overlap, overlapping))
    totals["announced"] += len(announced)
    overlapping -= announced
    for how, tasks in (("apart", apart), ("overlapping", overlapping)):
        totals[how] += len(tasks)
        for task in sorted(tasks):
            print(f"{program.path}: false promise, arguments {how}: {program.tasks[task]}")


def main():
    first, count = map(int, sys.argv[1:])
    directory = pathlib.Path(tempfile.mkdtemp())  # it stays if a task fails
    totals = collections.Counter()
    for seed in range(first, first + count):
        program = program_for(seed, directory)
        if seed < first + 2:
            program.build(vouch=True)
            caught = len(program.run()[0])
            print(f"{caught} of {TASKS} tasks drew a false promise when vouched for")
            if not caught:
                sys.exit("so the check is no oracle")
        judge(program, totals)
    print(f"{totals['restartable']} of {count * TASKS} tasks were restartable; {totals['apart']} "
          f"drew a false promise, and {totals['overlapping']} more with overlapping arguments, "
          f"beside {totals['announced']} whose restart warns that their overlap is untested")
    if totals["apart"] or totals["overlapping"]:
        sys.exit(1)
    shutil.rmtree(directory)


if __name__ == "__main__":
    main()
