// Library objects that hold, move or call something from outside the task.
// The labels are model-labelled.
// RUN: %python %root/test/support/corpus.py lint %s
// RUN: %python %root/test/support/corpus.py run %s
#include "containers.h"
#include <any>
#include <functional>
#include <list>
#include <memory>
#include <memory_resource>
#include <optional>
#include <ranges>
#include <sstream>
#include <variant>

static int events;
struct Loud {
  int v = 0;
  Loud() = default;
  Loud(const Loud &o) : v(o.v) { events++; }
  Loud &operator=(const Loud &) = default;
};
struct Key {
  int v;
  bool operator<(const Key &o) const { return ++events, v < o.v; }
};
struct CountingHash {
  size_t operator()(int k) const { return ++events, k; }
};
struct Edge {
  int to;
  double length;
  bool operator<(const Edge &o) const { return length < o.length; }
};
struct Slot {
  int *p;
  void operator+=(int k) const { *p += k; }
};

void no_warn_sorted_structs(std::vector<int> &out,
                            const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::vector<Edge> e;
    for (int j = 0; j < 8; j++)
      e.push_back({j, std::abs(x[j] - x[i])});
    std::sort(e.begin(), e.end());
    out[i] = e[1].to;
  }
}
void no_warn_set_with_a_comparator(std::vector<int> &out,
                                   const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    auto nearer = [&](int l, int r) { return x[l] < x[r]; };
    std::set<int, decltype(nearer)> s(nearer);
    for (int j = 0; j < i + 1; j++)
      s.insert(j);
    out[i] = *s.begin();
  }
}
void no_warn_pointers_only_read(std::vector<double> &y,
                                const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::vector<const double *> p;
    for (int j = 0; j < 8; j++)
      p.push_back(&x[i + j]);
    std::sort(p.begin(), p.end(), [](auto l, auto r) { return *l < *r; });
    y[i] = *p[0];
  }
}
void no_warn_moves_between_locals(std::vector<int> &out,
                                  const std::vector<std::string> &words) {
#pragma cobra fork for
  for (size_t i = 0; i < words.size(); i++) {
    std::vector<std::string> from = words, to;
    std::move(from.begin(), from.end(), std::back_inserter(to));
    from.swap(to);
    out[i] = from[i].size();
  }
}
// known false alarm
void no_warn_local_function_object(std::vector<double> &y,
                                   const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::function<double(double)> f = [&](double t) { return t * x[i]; };
    y[i] = f(2);
  }
}
void no_warn_local_owners(std::vector<int> &out) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::vector<std::unique_ptr<Edge>> e;
    e.push_back(std::make_unique<Edge>());
    e[0]->to += i;
    out[i] = e[0]->to;
  }
}
void no_warn_local_output_stream(std::vector<int> &out) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::ostringstream s;
    s << "row " << i;
    out[i] = s.str().size();
  }
}
void no_warn_range_algorithms(std::vector<double> &y,
                              const std::vector<double> &x) {
#pragma cobra fork
  std::ranges::transform(x, y.begin(), [](double v) { return -v; });
}
void no_warn_transform_reduce(std::vector<double> &y, const Matrix &a) {
#pragma cobra fork for
  for (size_t i = 0; i < a.size(); i++)
    y[i] = std::transform_reduce(a[i].begin(), a[i].end(), 0.0, std::plus<>(),
                                 [](double v) { return v * v; });
}
void no_warn_minmax(std::vector<double> &y, const Matrix &a) {
#pragma cobra fork for
  for (size_t i = 0; i < a.size(); i++) {
    auto [low, high] = std::minmax_element(a[i].begin(), a[i].end());
    y[i] = *high - *low;
  }
}
void no_warn_copy_of_a_map(std::vector<int> &out, const Counts &m) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    Counts mine = m;
    mine[i] += 1;
    mine.erase(3);
    out[i] = mine.size();
  }
}
void no_warn_set_intersection(std::vector<int> &out, const std::set<int> &s) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::vector<int> mine{i, i + 1}, both;
    std::set_intersection(s.begin(), s.end(), mine.begin(), mine.end(),
                          std::back_inserter(both));
    out[i] = both.size();
  }
}
void no_warn_permutations(std::vector<int> &out) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    std::array p{i, 1, 2};
    int k = 0;
    while (std::next_permutation(p.begin(), p.end()))
      k++;
    out[i] = k;
  }
}
void no_warn_catches_its_own(std::vector<int> &out,
                             const std::vector<std::string> &words) {
#pragma cobra fork for
  for (size_t i = 0; i < words.size(); i++) {
    try {
      out[i] = std::stoi(words[i]);
    } catch (const std::exception &e) {
      out[i] = -1;
    }
  }
}
void no_warn_array_rows(std::array<double, 4> *rows,
                        const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 2; i++) {
    rows[i].fill(0);
    for (size_t j = 0; j < x.size(); j++)
      rows[i][j % 4] += x[j];
  }
}
void no_warn_generate(std::vector<double> &y) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::minstd_rand engine(i + 1);
    std::generate_n(y.begin() + 8 * i, 8, [&] { return engine() % 10; });
  }
}
void no_warn_reverse_copy(std::vector<double> &y,
                          const std::vector<double> &x) {
#pragma cobra fork
  std::copy(x.rbegin(), x.rend(), y.begin());
}
void no_warn_compares_containers(std::vector<int> &out, const Matrix &a,
                                 const std::vector<std::string> &words) {
#pragma cobra fork for
  for (int i = 0; i < 3; i++)
    out[i] = (a[i] == a[0]) + (words[i] < words[0]) +
             std::hash<std::string>()(words[i]) % 7;
}

void warn_move_algorithm(std::vector<std::string> &words,
                         std::vector<int> &out) {
#pragma cobra fork
  {
    std::vector<std::string> mine(3);
    std::move(words.begin(), words.end(), mine.begin());
    out[0] = mine[2].size();
  }
}
void warn_moved_into_a_local_vector(std::vector<std::string> &words,
                                    std::vector<int> &out) {
#pragma cobra fork
  {
    std::vector<std::string> mine;
    mine.push_back(std::move(words[2]));
    out[0] = mine[0].size();
  }
}
void warn_swapped_with_a_local(std::vector<double> &y, std::vector<int> &out) {
#pragma cobra fork
  {
    std::vector<double> mine;
    mine.swap(y);
    out[0] = mine.size();
  }
}
void warn_map_merge(Counts &m, std::vector<int> &out) {
#pragma cobra fork
  {
    Counts mine;
    mine.merge(m);
    out[0] = mine.size();
  }
}
void warn_swap_ranges(std::vector<double> &y) {
#pragma cobra fork
  {
    double mine[2] = {};
    std::swap_ranges(mine, mine + 2, y.begin());
    y[5] = mine[0];
  }
}
void warn_copy_constructors(const std::vector<Loud> &v) {
#pragma cobra fork
  {
    auto mine = v;
  }
}
void warn_key_comparison(const std::set<Key> &s, int &out) {
#pragma cobra fork
  out = s.count({1});
}
void warn_operator_called_by_sort(int &out) {
#pragma cobra fork
  {
    Key k[] = {{2}, {1}};
    std::sort(k, k + 2);
    out = k[0].v;
  }
}
void warn_hash_function(int &out) {
#pragma cobra fork
  {
    std::unordered_map<int, int, CountingHash> m;
    out = m[1];
  }
}
void warn_projection(int &calls) {
#pragma cobra fork
  {
    std::vector<int> v{2, 1};
    std::ranges::sort(v, {}, [&](int k) { return ++calls, k; });
  }
}
void warn_outside_memory_resource(std::pmr::memory_resource *arena,
                                  void *&out) {
#pragma cobra fork
  {
    std::pmr::vector<int> v(4, arena);
    out = v.data();
  }
}
void warn_pointer_in_an_optional(int *a) {
#pragma cobra fork
  {
    std::optional<int *> p;
    p.emplace(a);
    **p = *a + 1;
  }
}
void warn_pointer_in_a_variant(int *a) {
#pragma cobra fork
  {
    std::variant<int *, long> v = a;
    ++*std::get<0>(v);
  }
}
void warn_pointer_in_an_any(int *a) {
#pragma cobra fork
  {
    std::any v = a;
    ++*std::any_cast<int *>(v);
  }
}
void warn_pointers_copied_by_an_algorithm(int *a) {
#pragma cobra fork
  {
    int own = 0, *from[] = {a}, *to[] = {&own};
    std::copy(from, from + 1, to);
    ++*to[0];
  }
}
void warn_handle_in_a_local_queue(int *a) {
#pragma cobra fork
  {
    std::queue<Slot> q;
    q.emplace(a);
    q.front() += 1;
  }
}
void warn_spans_in_a_local_vector(std::vector<double> &y) {
#pragma cobra fork
  {
    std::vector<std::span<double>> rows;
    rows.emplace_back(y);
    rows[0][0] += 1;
  }
}
void warn_adopted_pointer(int *a) {
#pragma cobra fork
  {
    std::unique_ptr<int> p(a);
    ++*p;
    (void)p.release();
  }
}
void warn_accumulate_moves_a_pointer(int *a) {
#pragma cobra fork
  {
    int steps[] = {1};
    ++*std::accumulate(steps, steps + 1, a);
  }
}
void warn_reverse_iterator(std::vector<double> &y) {
#pragma cobra fork
  *y.rbegin() = y.back() + 1;
}
void warn_map_values_view(Counts &m) {
#pragma cobra fork
  {
    for (int &v : std::views::values(m))
      v++;
  }
}
void warn_apply(int &v) {
#pragma cobra fork
  std::apply([](int &k) { k++; }, std::tie(v));
}
void warn_getline_from_outside(std::istream &in, int &out) {
#pragma cobra fork
  {
    std::string s;
    std::getline(in, s);
    out = s.size();
  }
}

int main(int argc, char **argv) {
  RUN(no_warn_sorted_structs, u, x);
  RUN(no_warn_set_with_a_comparator, u, x);
  RUN(no_warn_pointers_only_read, y, x);
  RUN(no_warn_moves_between_locals, u, words);
  RUN(no_warn_local_function_object, y, x);
  RUN(no_warn_local_owners, u);
  RUN(no_warn_local_output_stream, u);
  RUN(no_warn_range_algorithms, y, x);
  RUN(no_warn_transform_reduce, y, a);
  RUN(no_warn_minmax, y, a);
  RUN(no_warn_copy_of_a_map, u, counts);
  RUN(no_warn_set_intersection, u, {2, 3, 5});
  RUN(no_warn_permutations, u);
  RUN(no_warn_catches_its_own, u, words);
  CASE(no_warn_array_rows, fresh(); std::array<double, 4> r[2];
       no_warn_array_rows(r, x); SEE(r));
  RUN(no_warn_generate, y);
  RUN(no_warn_reverse_copy, y, x);
  RUN(no_warn_compares_containers, u, a, words);
  RUN(warn_move_algorithm, words, u);
  RUN(warn_moved_into_a_local_vector, words, u);
  RUN(warn_swapped_with_a_local, y, u);
  RUN(warn_map_merge, counts, u);
  RUN(warn_swap_ranges, y);
  CASE(warn_copy_constructors, warn_copy_constructors(std::vector<Loud>(2));
       SEE(events));
  CASE(warn_key_comparison, warn_key_comparison({{1}}, U[0]); SEE(events));
  CASE(warn_operator_called_by_sort, warn_operator_called_by_sort(U[0]);
       SEE(events));
  CASE(warn_hash_function, warn_hash_function(U[0]); SEE(events));
  RUN(warn_projection, U[0]);
  CASE(warn_outside_memory_resource,
       std::pmr::monotonic_buffer_resource arena(BUF, sizeof BUF);
       void *p; warn_outside_memory_resource(&arena, p); R = (char *)p - BUF);
  RUN(warn_pointer_in_an_optional, U);
  RUN(warn_pointer_in_a_variant, U);
  RUN(warn_pointer_in_an_any, U);
  RUN(warn_pointers_copied_by_an_algorithm, U);
  RUN(warn_handle_in_a_local_queue, U);
  RUN(warn_spans_in_a_local_vector, y);
  RUN(warn_adopted_pointer, U);
  RUN(warn_accumulate_moves_a_pointer, U);
  RUN(warn_reverse_iterator, y);
  RUN(warn_map_values_view, counts);
  RUN(warn_apply, U[0]);
  CASE(warn_getline_from_outside, std::istringstream in("a\nbb");
       warn_getline_from_outside(in, U[0]));
}
