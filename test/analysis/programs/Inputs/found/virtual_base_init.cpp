#include <cstdio>
struct Sink { Sink() {} Sink(int &total) { total = 0; } };
struct Summer : virtual Sink { int &t; Summer(int &total) : Sink(total), t(total) {} };
struct Appender : Summer { Appender(int &total) : Summer(total) {} };
int main() { int total = 10;
#pragma cobra fork
  { Appender a(total); total += 3; }
#pragma cobra join
  printf("%d\n", total); }
