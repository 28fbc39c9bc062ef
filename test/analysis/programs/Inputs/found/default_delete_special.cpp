#include <cstdio>
#include <memory>
struct Conn { int fd; };
int closed;
template <> struct std::default_delete<Conn> { void operator()(Conn *c) const { ++closed; delete c; } };
int main() {
  int r = 0;
#pragma cobra fork
  { auto p = std::make_shared<Conn>(); std::unique_ptr<Conn> u(new Conn{4}); p = std::move(u); r = p->fd; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(r), (long)(closed));
}
