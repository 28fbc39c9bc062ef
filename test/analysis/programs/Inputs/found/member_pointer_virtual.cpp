#include <cstdio>
int steps;
struct Base { virtual void up() {} virtual void down() {} };
struct Motor : Base { void up() override { ++steps; } void down() override { --steps; } };
void drive(Base &b, bool rise) { (b.*(rise ? &Base::up : &Base::down))(); }
int main() {
  Motor m;
#pragma cobra fork
  { drive(m, true); }
#pragma cobra join
  std::printf("%ld\n", (long)(steps));
}
