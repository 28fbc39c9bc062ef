#include <cstdio>
#include <algorithm>
#include <functional>
struct Job { bool ready; };
Job a{true}, b{false};
int main() {
  long count = 0;
#pragma cobra fork
  { Job *jobs[2] = {&a, &b}; count = std::partition(jobs, jobs + 2, std::mem_fn(&Job::ready)) - jobs; a.ready = false; }
#pragma cobra join
  std::printf("%ld\n", (long)(count));
}
