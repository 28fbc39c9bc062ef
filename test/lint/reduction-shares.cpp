// A share of a reduction serves for nothing but its own update. Each line that
// ends in a word of warning draws it, and no other draws any.
// RUN: cobra-c++ -std=c++20 -fsyntax-only -Wno-cobra -Wcobra-race %s 2> %t.err
// RUN: grep -E '// (read|updated|decides|bypassed|early)$' -n %s | sed -E 's|:.*// | |' > %t.expected
// RUN: sed -nE -e 's/warning: .*reading it.*/read/; s/warning: .*updating it.*/updated/' \
// RUN:   -e 's/warning: .*by a test.*/decides/; s/warning: .*variable itself.*/bypassed/' \
// RUN:   -e 's/warning: .*before the join.*/early/; / note: /d; s/^[^:]*:([0-9]+):[0-9]+: /\1 /p' \
// RUN:   %t.err | sort -n | diff %t.expected -
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <functional>
#include <numeric>
#include <vector>

#define DO(text) _Pragma(#text)
#define OVER(...) DO(cobra fork for reduction(__VA_ARGS__)) for (int i = 0; i < n; i++)
#define MAX(a, b) ({ auto a_ = (a); auto b_ = (b); a_ > b_ ? a_ : b_; })

long g;
int plus(int, int), test(int);
void unseen(int *), show(int);
int larger(int a, int b) { if (a > b) return a; return b; }
void add(int &to, int x) { to += x; }
void add(int *to, int x) { *to = *to + x; }
int take(int &from) { return from++; }
void note(int *to, int value) { *to = value; }
bool improve(int &m, int x) { if (x <= m) return false; m = x; return true; }
void walk(int *h, int depth) { if (depth) walk(h, depth - 1); h[depth % 4]++; }
long peek() { return g; }

void ordinary(const int *a, const double *d, int *out, int n, int *p, std::vector<int> &v) {
  int s = 0, t = 0, h[4] = {}, grid[4][4] = {};
  double x = 0;
  bool b = false;
  std::complex<double> z;
  std::array<int, 4> bins = {};
  OVER(+ : s) { s += a[i]; s -= 2; s++; --s; s = s + 1 - a[i]; s = a[i] + (s); }
  OVER(+ : s) s = a[i] > 0 ? s + a[i] : s;
  OVER(+ : s) { int own = s; for (int j = 0; j < n; j++) own += a[j]; s = own; }
  OVER(+ : s) { add(s, a[i]); add(&s, a[i]); s = plus(s, 1); unseen(&s); out[i] = sizeof s; }
  OVER(+ : s) { int &r = s; r += 1; [&] { s++; }(); [&](auto y) { s = s + y; }(a[i]); }
  OVER(+ : s) { s = std::accumulate(a, a + i, s); s = std::plus<>{}(s, 1); }
  OVER(+ : s) std::for_each(a, a + i, [&s](int y) { s += y; });
  OVER(+ : s) OVER(+ : s) s += a[i];
  OVER(+ : s, t) if (a[i]) s++, t += a[i];
  OVER(+ : x) x = std::fma(d[i], d[i], x);
  OVER(+ : z) { z += d[i]; z = z + std::complex<double>(d[i], 1); }
  OVER(+ : h, grid) { h[a[i]]++; h[i % 4] = h[i % 4] + 1; grid[i % 4][a[i]] += 2; walk(h, i); }
  OVER(+ : p[0 : 4]) { p[a[i]]++; *(p + 1) += 2; int *q = p + 2; q[1]++; }
  OVER(+ : bins[0 : 4]) { bins[a[i] % bins.size()]++; bins.at(0) += 1; for (int &y : bins) y++; }
  OVER(+ : h) std::transform(h, h + 4, a, h, std::plus<>());
  OVER(* : x) { x *= d[i]; x /= 2; x = -x * 3; }
  OVER(* : s) if (a[i]) s <<= 1; else s = 0;
  OVER(^ : s) { s ^= a[i]; s = !s; }
  OVER(| : s) { s |= 1 << a[i]; if (!(s & 4) && a[i]) s |= 4; }
  OVER(& : s) s &= ~a[i];
  OVER(&& : b) { b = b && a[i] > 0; b &= a[i] < 9; if (!a[i]) b = false; if (b) b = test(i); }
  OVER(|| : b) { if (b) continue; int y = a[i]; y *= 2; if (y == 8) b = true; }
  OVER(|| : s) { s = s || a[i]; s |= a[i] == 3; if (!s && a[i]) s = 1; }
  OVER(max : s) { if (a[i] > s) s = a[i]; out[i] = a[i]; }
  OVER(max : s) { s = std::max(s, a[i]); s = std::max({a[i], s, 3}); s = std::ranges::max(s, 4); }
  OVER(max : s) { s = larger(s, a[i]); s = MAX(s, a[i]); improve(s, a[i]); }
  OVER(max : s) { if (a[i] <= s) continue; s = a[i]; }
  OVER(max : s) { bool better = a[i] > s; if (better) s = a[i]; }
  OVER(max : s) if (__builtin_expect(a[i] > s, 0)) s = a[i];
  OVER(max : s) if (a[i] == 7) s = i;
  OVER(max : s) { const int *each = a + i; if (*each > s) s = a[i]; }
  OVER(min : s) if (a[i] == 7 && i < s) s = i;
  OVER(min : s) if (s < 0 || a[i] < s) s = a[i];
  OVER(min : s) if (s == -1) s = a[i]; else s = std::min(s, a[i]);
  OVER(min : s) if (a[i] < s) { int exact = a[i] + test(i); if (exact < s) s = exact; }
  OVER(min : x) { x = std::fmin(x, d[i]); x = d[i] < x ? d[i] : x; if (std::isnan(d[i])) x = d[i]; }
  OVER(max : x) if (!std::isnan(x) && !(d[i] <= x)) x = d[i];
  OVER(max : h) if (a[i] > h[i % 4]) h[i % 4] = a[i];
  DO(cobra fork for reduction(min : s) reduction(max : t))
  for (int y : v) { if (y < s) s = y; if (y > t) t = y; }
  DO(cobra fork reduction(max : s)) s = std::max(s, a[0]);
  if (a[1] > s) s = a[1];
  s = std::max(s, a[2]);
}

void misused(const int *a, int *out, int n, int &where) {
  int s = 0, t = 0, h[4] = {};
  double x = 0;
  bool b = false;
  std::array<int, 4> bins = {};
  OVER(+ : s) if (i % 2) out[i] = s++; // read
  OVER(+ : s) { s += a[i]; out[i] = s; } // read
  OVER(+ : s) if (a[i]) { out[s] = i; s++; } // read
  OVER(+ : s) if (s < 10) s++; // read
  OVER(+ : s) show(++s); // read
  OVER(+ : s) std::printf("%d", s += 1); // read
  OVER(+ : s) { int old = s; s = old + 1; out[i] = old; } // read
  OVER(+ : s) out[i] = take(s); // read
  OVER(+ : s) { s++; note(out + i, s); } // read
  OVER(+ : s) { int &r = s; out[i] = r; r++; } // read
  OVER(+ : s) { auto next = [&] { return s++; }; out[i] = next(); } // read
  OVER(+ : s) { s++; out[i] = [s] { return s; }(); } // read
  OVER(+ : s, t) { s += a[i]; t += s; } // read
  OVER(+ : s) s += s + a[i]; // read
  OVER(+ : h) out[i] = h[a[i]]++; // read
  OVER(+ : h) h[1] = h[0] + a[i]; // read
  OVER(+ : bins[0 : 4]) out[i] = bins[a[i]]++; // read
  OVER(max : s) { s = std::max(s, a[i]); out[i] = s; } // read
  OVER(max : s) { where = a[i] > s ? i : where; s = std::max(s, a[i]); } // read
  OVER(max : s) { if (s > 50) continue; s = std::max(s, a[i]); } // read
  OVER(+ : s) s = s * 31 + a[i]; // updated
  OVER(+ : s) s = (s + a[i]) % 7; // updated
  OVER(+ : s) s = a[i] - s; // updated
  OVER(+ : s) s = a[i]; // updated
  OVER(+ : s) s ^= a[i]; // updated
  OVER(+ : s) s = std::max(s, a[i]); // updated
  OVER(+ : x) x = std::sqrt(x + a[i]); // updated
  OVER(| : s) s &= a[i]; // updated
  OVER(max : s) s += a[i]; // updated
  OVER(max : s) add(s, a[i]); // updated
  OVER(max : s) s = std::min(s, a[i]); // updated
  OVER(max : s) if (a[i] < s) s = a[i]; // updated
  OVER(min : s) s = a[i] > s ? a[i] : s; // updated
  OVER(min : s) s = larger(s, a[i]); // updated
  OVER(|| : b) b = a[i] > 0; // updated
  OVER(max : s) if (a[i] > s) { s = a[i]; where = i; } // decides
  OVER(max : s) { if (a[i] <= s) continue; s = a[i]; *out = i; } // decides
  OVER(max : s) if (improve(s, a[i])) where = i; // decides
  OVER(max : s) if (a[i] > s) { s = a[i]; note(out + i, 1); } // decides
  OVER(max : s) if (a[i] > s) { s = a[i]; std::puts("record"); } // decides
  OVER(max : s, t) if (a[i] > s) s = a[i], t = i; // decides
  OVER(max : h) if (a[i] > h[i % 4]) { h[i % 4] = a[i]; out[i % 4] = i; } // decides
  OVER(|| : b) if (!b && a[i]) { b = true; where = i; } // decides
  OVER(+ : g) { g++; out[i] = peek(); } // bypassed
  auto outside = [&] { return t; };
  OVER(+ : t) { t++; out[i] = outside(); } // bypassed
  DO(cobra fork reduction(max : s)) s = std::max(s, a[0]);
  show(s); // early
}
