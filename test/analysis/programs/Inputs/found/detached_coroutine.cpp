#include <cstdio>
#include <coroutine>
std::coroutine_handle<> ready;
struct Detached { struct promise_type { Detached get_return_object() { return {}; }
 std::suspend_never initial_suspend() { return {}; } std::suspend_never final_suspend() noexcept { return {}; }
 void return_void() {} void unhandled_exception() {} }; };
struct Yield : std::suspend_always { void await_suspend(std::coroutine_handle<> h) { ready = h; } };
Detached report(const int &value) { co_await Yield{}; printf("%d\n", value); }
int square(int n) { return n * n; }
int main() {
  int value = 0;
  report(value);
#pragma cobra fork
  value = square(7);
#pragma cobra join
  ready.resume();
}
