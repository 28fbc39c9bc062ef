// What looks like a view, a move, a copy or a join under the fork's condition, but
// does dangle. Each line that ends in "dies" is an error, and no other.
// RUN: not cobra-c++ -std=c++20 -fsyntax-only -ferror-limit=0 -Wno-cobra %s 2> %t.err
// RUN: grep -n '// dies$' %s | cut -d: -f1 > %t.expected
// RUN: grep 'error: .*dies before the join' %t.err | cut -d: -f2 | sort -nu | diff %t.expected -
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#define FORK _Pragma("cobra fork")
#define JOIN _Pragma("cobra join")
#define EACH for (int k = 0; k < 4; k++)
using Ints = std::vector<int>;

struct Inline { int a[4]; int *begin() { return a; } int *end() { return a + 4; } };
struct Refers { const int &to; Refers(const int &given) : to(given) {} };
struct Named { std::string_view name; Named(std::string_view given) : name(given) {} };
void consume(Ints) {}
void look(const Ints &) {}

void views(int *out) {
  EACH { Ints own(4); std::span s(own); FORK { for (int &x : s) x = k; } } // dies
  EACH { int own[4]; std::span s(own); FORK s[0] = k; } // dies
  EACH { Inline s; int *p = s.a; FORK { for (int &x : s) x = k; } out[k] = *p; } // dies
  EACH { int own = k; auto f = [&] { return own; }; FORK out[k] = f(); } // dies
  EACH { auto f = [n = k]() mutable { return ++n; }; FORK out[k] = f(); } // dies
}

void moves(std::vector<Ints> &list, std::vector<std::string> &names, Ints &kept) {
#define BUFFER Ints b(9); int *p = b.data()
  EACH { BUFFER; list.push_back(b); FORK *p = k; } // dies
  EACH { BUFFER; if (k) list.push_back(std::move(b)); FORK *p = k; } // dies
  EACH { BUFFER; FORK *p = k; if (k) list.push_back(std::move(b)); } // dies
  EACH { BUFFER; FORK *p = k; Ints next = std::move(b); } // dies
  EACH { BUFFER; std::vector<Ints> inner; inner.push_back(std::move(b)); FORK *p = k; } // dies
  EACH { BUFFER; FORK *p = k; consume(std::move(b)); } // dies
  EACH { BUFFER; look(std::move(b)); FORK *p = k; } // dies
  EACH { Ints b; list.push_back(std::move(b)); b.resize(9); int *p = b.data(); FORK *p = k; } // dies
  EACH { Ints b(9), *p = &b; list.push_back(std::move(b)); FORK kept[k] = p->empty(); } // dies
  EACH { std::string b = "short"; char *p = b.data(); names.push_back(std::move(b)); FORK *p = 'S'; } // dies
}

void copies(int *out) {
  std::deque<Refers> refers;
  std::deque<Named> named;
  std::deque<int *> pointers;
  EACH { int at = k; Refers *r = &refers.emplace_back(at); FORK out[k] = r->to; } // dies
  EACH { std::string s = "a"; Named *r = &named.emplace_back(s); FORK out[k] = r->name[0]; } // dies
  EACH { int a[1] = {k}; int **r = &pointers.emplace_back(a); FORK out[k] = **r; } // dies
  EACH { int at = k; int **r = &pointers.emplace_back(&at); FORK out[k] = **r; } // dies
}

void conditions(bool a, bool b) {
  EACH { int t[1]; if (a) { FORK t[0] = k; } if (b) { JOIN } } // dies
  EACH { int t[1]; if (a) { FORK t[0] = k; } if (!a) { JOIN } } // dies
  EACH { int t[1]; if (a || b) { FORK t[0] = k; } if (a) { JOIN } } // dies
  EACH { int t[1]; if (a) { FORK t[0] = k; } if (a && b) { JOIN } } // dies
  EACH { int t[1]; if (a) { FORK t[0] = k; } a = b; if (a) { JOIN } } // dies
  EACH { int t[1]; if (a) { FORK t[0] = k; } if (b) continue; if (a) { JOIN } } // dies
}
