// A local of a block may die before the join if the task needs only its value,
// or elements that have a new owner.
// RUN: %same_as_serial --allow=idempotence -std=c++20 %s -Wno-conversion -Wno-sign-conversion
// RUN: cobra-c++ -std=c++20 -stdlib=libc++ -fsyntax-only %s
#include <algorithm>
#include <array>
#include <cstdio>
#include <deque>
#include <list>
#include <map>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#define FORK _Pragma("cobra fork")
#define EACH for (int k = 0; k < 4; k++)
using Ints = std::vector<int>;

struct Row {
  int *first, count;
  int *begin() const { return first; }
  int *end() const { return first + count; }
  int &operator[](int i) { return first[i]; }
};
struct Scale { int by; int operator()(int x) const { return by * x; } };
int byValue(std::span<const int> s) { return std::accumulate(s.begin(), s.end(), 0); }
int byReference(const std::string_view &s) { return s.find('c') + s.substr(1).size(); }
template <class Range> int forwarded(Range &&all) { int sum = 0; for (auto &&x : all) sum += x; return sum; }

void views() {
  Ints data(64), ones(64, 1);
  std::string text = "abcabcabcabc";
  int out[12][4] = {};
  EACH { std::span<int> s(&data[4 * k], 4); FORK { for (int &x : s) x = k; } }
  EACH { auto s = std::span(data).subspan(16 + 4 * k, 4); FORK std::ranges::fill(s, k); }
  EACH { Row s{&data[32 + 4 * k], 4}; FORK { for (int &x : s) x = k; s[1] = 9; } }
  EACH { auto s = data.begin() + 48 + 4 * k, e = s + 4; FORK std::fill(s, e, k); }
  EACH { std::span s(ones.data(), k); FORK out[0][k] = byValue(s) + forwarded(s); }
  EACH { std::span s(ones.data(), k); FORK { auto &r = s; out[1][k] = [&] { return r.size(); }(); } }
  EACH { std::string_view s(text); s.remove_prefix(k); FORK out[2][k] = byReference(s) + (s == "a"); }
  EACH { std::string_view s(&text[k], 3); FORK { for (char c : s) out[3][k] = c; } }
  EACH { Scale s{k}; FORK out[4][k] = s(3); }
  EACH { auto s = [&out, k](int row) -> int & { return out[row][k]; }; FORK s(5) = k; }
  EACH { auto s = [p = out[6]](int i) { return p + i; }; FORK *s(k) = k; }
  EACH { auto s = std::make_move_iterator(ones.begin() + k); FORK out[7][k] = *s + s[1]; }
  EACH { std::pair s(k, 2); FORK { auto [a, b] = s; out[8][k] = a * b + s.first; } }
  EACH { std::tuple s(k, 2.5); FORK out[9][k] = std::get<0>(s); }
  EACH { std::array s{k, 1, 2}; FORK { int sum = 0; for (int x : s) sum += x; out[10][k] = sum; } }
#pragma cobra join
  for (int x : data) std::printf("%d ", x);
  for (auto &row : out) std::printf("%d %d\n", row[1], row[3]);
}

struct Image { Ints pixels; int id; };
struct Store {
  std::list<Ints> all;
  void keep(Ints &&buffer) { all.push_back(std::move(buffer)); }
};
void keepIn(std::list<Ints> &all, Ints buffer) { all.emplace_back(std::move(buffer)); }

void moves() {
  std::vector<Ints> list, slots(16);
  std::map<int, Ints> map;
  std::deque<Image> images;
  std::vector<std::unique_ptr<Ints>> boxes;
  std::vector<std::unique_ptr<int[]>> arrays;
  Store store;
#define BUFFER Ints b(9); int *p = b.data()
#define FILL FORK std::fill(p, p + 9, k)
  EACH { BUFFER; list.push_back(std::move(b)); FILL; }
  EACH { BUFFER; FILL; list.emplace_back(std::move(b)); }
  EACH { BUFFER; slots[k] = std::move(b); FILL; }
  EACH { BUFFER; FILL; slots[4 + k] = std::move(b); }
  EACH { BUFFER; b.swap(slots[8 + k]); FILL; }
  EACH { BUFFER; FILL; std::swap(slots[12 + k], b); }
  EACH { BUFFER; map.insert({k, std::move(b)}); b.clear(); FILL; }
  EACH { BUFFER; images.push_back({std::move(b), k}); FILL; }
  EACH { BUFFER; boxes.push_back(std::make_unique<Ints>(std::move(b))); FILL; }
  EACH { BUFFER; FILL; Ints next = std::move(b); list.push_back(std::move(next)); }
  EACH { BUFFER; store.keep(std::move(b)); FILL; }
  EACH { BUFFER; keepIn(store.all, std::move(b)); FILL; }
  EACH { BUFFER; if (k % 2) list.push_back(std::move(b)); else map[9 + k] = std::move(b); FILL; }
  EACH { Image b{Ints(9), k}; int *p = &b.pixels[0]; images.push_back(std::move(b)); FILL; }
  EACH { auto b = std::make_unique<int[]>(9); int *p = b.get(); arrays.emplace_back(b.release()); FILL; }
  EACH { auto b = std::make_unique<Ints>(9); int *p = b->data(); boxes.push_back(std::move(b)); FILL; }
#pragma cobra join
  for (const Ints &each : list) std::printf("%d ", each[8]);
  for (const Ints &each : slots) std::printf("%d ", each[8]);
  for (const Ints &each : store.all) std::printf("%d ", each[8]);
  std::printf("%d %d %d %d\n", map[3][8], images[7].pixels[8], boxes[7]->at(8), arrays[3][8]);
}

struct Bounds { int first, last; };
struct Job {
  int *out;
  Bounds bounds;
  std::string name;
  Job(int *to, int at, std::string called = "") : out(to), bounds{at, at}, name(called) {}
  Job(int *to, const Bounds &given) : out(to), bounds(given) {}
  void run() const { *out = bounds.last + name.size(); }
};

void copies() {
  int out[6][4] = {};
  std::deque<Job> jobs;
  std::map<int, Job> byKey;
  EACH { int at = k; Job *j = &jobs.emplace_back(&out[0][k], at); FORK j->run(); }
  EACH { int at = k; Job *j = &jobs.emplace_front(&out[1][k], at); FORK j->run(); }
  EACH { std::string name(k, 'x'); Job *j = &jobs.emplace_back(&out[2][k], 1, name); FORK j->run(); }
  EACH { Bounds b{0, k}; Job *j = &jobs.emplace_back(&out[3][k], b); FORK j->run(); }
  EACH { Job made(&out[4][k], k); jobs.push_back(made); Job *j = &jobs.back(); FORK j->run(); }
  EACH { int at = k; Job *j = &byKey.try_emplace(at, &out[5][k], at).first->second; FORK j->run(); }
#pragma cobra join
  for (auto &row : out) std::printf("%d\n", row[3]);
}

int main() { views(), moves(), copies(); }
