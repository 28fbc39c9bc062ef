// Everyday C++: small classes, and library objects that a task makes for
// itself. The labels are model-labelled.
//
// RUN: %python %root/test/support/corpus.py lint %s
// RUN: %python %root/test/support/corpus.py run %s
#include "containers.h"
#include <bit>
#include <bitset>
#include <charconv>
#include <deque>
#include <functional>
#include <limits>
#include <list>
#include <memory>
#include <ranges>
#include <sstream>
#include <valarray>
#include <variant>

struct Particle {
  std::array<double, 3> position, force;
};
struct Cell {
  double mass = 1, total = 0;
  std::vector<Cell> children;
};
struct Random {
  unsigned long state;
  double operator()() {
    state = state * 6364136223846793005 + 1;
    return (state >> 40) * 0x1p-24;
  }
};
template <class T> class Buffer {
  T *data;

public:
  explicit Buffer(int n) : data(new T[n]()) {}
  Buffer(const Buffer &) = delete;
  ~Buffer() { delete[] data; }
  T &operator[](int i) { return data[i]; }
};
static std::vector<double> scaled(std::vector<double> v, double by) {
  for (double &e : v)
    e *= by;
  return v;
}

void no_warn_particles(std::vector<Particle> &ps) {
#pragma cobra fork for
  for (auto &p : ps) {
    p.force = {};
    for (const auto &q : ps)
      for (int d = 0; d < 3; d++)
        p.force[d] += q.position[d] - p.position[d];
  }
}
void no_warn_cell_totals(Cell &c) {
#pragma cobra fork for
  for (Cell &child : c.children)
    no_warn_cell_totals(child);
  c.total = c.mass;
  for (const Cell &child : c.children)
    c.total += child.total;
}
void no_warn_own_generator(std::vector<double> &y) {
#pragma cobra fork for
  for (size_t i = 0; i < y.size(); i++) {
    Random next{i};
    y[i] = 0;
    for (int k = 0; k < 5; k++)
      y[i] += next();
  }
}
void no_warn_own_buffer_class(std::vector<double> &y,
                              const std::vector<int> &key) {
#pragma cobra fork for
  for (size_t i = 0; i < y.size(); i++) {
    Buffer<int> h(32);
    for (int k : key)
      h[k]++;
    y[i] = h[i % 32];
  }
}
void no_warn_vector_by_value(std::vector<double> &y,
                             const std::vector<double> &x) {
#pragma cobra fork for
  for (size_t i = 0; i < y.size(); i++)
    y[i] = scaled(x, i)[i];
}
void no_warn_local_table(std::vector<double> &y, const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    Matrix t(4, std::vector<double>(4, x[i]));
    for (int r = 1; r < 4; r++)
      for (int k = 1; k < 4; k++)
        t[r][k] += t[r - 1][k] + t[r][k - 1];
    y[i] = t.back().back();
  }
}
void no_warn_percentile(std::vector<double> &y, const Matrix &a) {
#pragma cobra fork for
  for (size_t i = 0; i < a.size(); i++) {
    std::vector<double> t(a[i]);
    std::nth_element(t.begin(), t.begin() + 2, t.end());
    y[i] = t[2];
  }
}
void no_warn_deque_and_list(std::vector<int> &out,
                            const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::deque<double> window;
    std::list<double> dropped;
    for (double v : x) {
      window.push_back(v);
      if (v > x[i]) {
        dropped.push_front(window.front());
        window.pop_front();
      }
    }
    out[i] = dropped.size();
  }
}
void no_warn_word_counts(std::vector<int> &out,
                         const std::vector<std::string> &words) {
#pragma cobra fork for
  for (size_t i = 0; i < words.size(); i++) {
    std::istringstream in(words[i]);
    std::map<std::string, int> seen;
    for (std::string w; in >> w;)
      seen[w]++;
    out[i] = seen.size();
  }
}
void no_warn_conversions(std::vector<int> &out) {
#pragma cobra fork for
  for (size_t i = 0; i < out.size(); i++) {
    char text[16];
    auto end = std::to_chars(text, text + 16, i * i).ptr;
    out[i] = std::stoi(std::string(text, end));
  }
}
void no_warn_bits(std::vector<int> &out) {
#pragma cobra fork for
  for (size_t i = 0; i < out.size(); i++) {
    std::bitset<16> b(i);
    b.flip(3);
    out[i] = b.count() + std::popcount(i) + std::gcd(i, 12);
  }
}
void no_warn_views(std::vector<double> &y, const std::vector<double> &x) {
#pragma cobra fork for
  for (size_t i = 0; i < y.size(); i++) {
    double s = 0;
    for (double v : x | std::views::take(i) |
                        std::views::transform([](double v) { return v * v; }))
      s += v;
    y[i] = s + std::ranges::max(x);
  }
}
void no_warn_variant(std::vector<double> &y,
                     const std::variant<int, double> &v) {
#pragma cobra fork for
  for (size_t i = 0; i < y.size(); i++)
    y[i] = std::visit([i](auto k) -> double { return k * i; }, v);
}
void no_warn_valarray(std::vector<double> &y, const std::vector<double> &x) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    std::valarray<double> v(x.data(), 8);
    v *= x[i];
    y[i] = v.sum();
  }
}
double no_warn_smallest(const std::vector<double> &x) {
  double low = std::numeric_limits<double>::max();
#pragma cobra fork for reduction(min : low)
  for (auto it = x.begin(); it != x.end(); ++it)
    low = std::min(low, *it);
  return low;
}
void no_warn_read_through_a_shared_pointer(
    std::vector<double> &y, const std::shared_ptr<std::vector<double>> &x) {
#pragma cobra fork for
  for (size_t i = 0; i < y.size(); i++)
    y[i] = (*x)[i] / x->size();
}
void no_warn_recursive_lambda(std::vector<int> &out) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    auto fib = [](auto &self, int k) -> int {
      return k < 2 ? k : self(self, k - 1) + self(self, k - 2);
    };
    out[i] = fib(fib, i);
  }
}
void no_warn_lower_bound(std::vector<int> &out, const std::set<int> &s,
                         const std::vector<double> &x) {
#pragma cobra fork for
  for (size_t i = 0; i < out.size(); i++)
    out[i] =
        *s.lower_bound(i) + std::binary_search(x.begin(), x.begin() + 2, 1.0);
}
void no_warn_preserved_element(std::vector<double> &y,
                               const std::vector<double> &x) {
#pragma cobra fork for preserve(y[i])
  for (size_t i = 0; i < y.size(); i++)
    y[i] += x[i];
}
void no_warn_complex_parts(Complex *z, const std::vector<double> &x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    z[i] = std::exp(Complex(0, x[i]));
    z[i] /= std::abs(z[i]) + std::norm(std::conj(z[i]));
  }
}
void no_warn_split(std::vector<int> &out,
                   const std::vector<std::string> &words) {
#pragma cobra fork for
  for (size_t i = 0; i < words.size(); i++) {
    std::vector<std::string> parts(1);
    for (char ch : words[i])
      if (ch == ' ')
        parts.emplace_back();
      else
        parts.back() += ch;
    std::sort(parts.begin(), parts.end());
    out[i] = parts[0].size();
  }
}

void warn_bits_share_a_word(std::vector<bool> &v) {
#pragma cobra fork
  v[1].flip();
}
void warn_list_splice(std::list<int> &from) {
#pragma cobra fork
  {
    std::list<int> mine;
    mine.splice(mine.end(), from, from.begin());
  }
}
void warn_move_iterator(std::vector<std::string> &words,
                        std::vector<int> &out) {
#pragma cobra fork
  {
    std::vector<std::string> mine(std::make_move_iterator(words.begin()),
                                  std::make_move_iterator(words.end()));
    out[0] = mine[2].size();
  }
}
void warn_outside_stream(std::istringstream &in, int &v) {
#pragma cobra fork
  in >> v;
}
void warn_local_stream_on_an_outside_buffer(std::streambuf *b) {
#pragma cobra fork
  {
    std::ostream out(b);
    out << 1;
  }
}
void warn_view_of_the_output(std::vector<double> &y) {
#pragma cobra fork
  {
    for (double &v : y | std::views::reverse | std::views::take(2))
      v += 1;
  }
}
void warn_sorted_pointers(std::vector<double> &y) {
#pragma cobra fork
  {
    std::vector<double *> p{&y[0], &y[1]};
    std::sort(p.begin(), p.end(), [](double *l, double *r) { return *l < *r; });
    *p[0] = 99;
  }
}
void warn_custom_deleter(int *a) {
#pragma cobra fork
  {
    std::shared_ptr<int> p(a, [](int *q) { ++*q; });
  }
}
void warn_comparator_of_a_local_set(int &calls) {
#pragma cobra fork
  {
    auto less = [&](int l, int r) { return ++calls, l < r; };
    std::set<int, decltype(less)> s(less);
    s.insert(1);
    s.insert(2);
  }
}
void warn_bound_reference(int &v) {
#pragma cobra fork
  std::bind([](int &k) { k++; }, std::ref(v))();
}
void warn_pointer_in_an_exception(int *a) {
#pragma cobra fork
  {
    try {
      throw a;
    } catch (int *p) {
      *p = *a + 1;
    }
  }
}
void warn_pointer_to_member(Cell &c, double Cell::*field) {
#pragma cobra fork
  c.*field = c.mass + 1;
}

int main(int argc, char **argv) {
  CASE(no_warn_particles, std::vector<Particle> ps(3); ps[1].position[0] = 2;
       no_warn_particles(ps); see(ps));
  CASE(no_warn_cell_totals, Cell t; t.children.resize(3);
       t.children[1].children.resize(2); no_warn_cell_totals(t); R = t.total);
  RUN(no_warn_own_generator, y);
  RUN(no_warn_own_buffer_class, y, u);
  RUN(no_warn_vector_by_value, y, x);
  RUN(no_warn_local_table, y, x);
  RUN(no_warn_percentile, y, a);
  RUN(no_warn_deque_and_list, u, x);
  RUN(no_warn_word_counts, u, words);
  RUN(no_warn_conversions, u);
  RUN(no_warn_bits, u);
  RUN(no_warn_views, y, x);
  RUN(no_warn_variant, y, 2.5);
  RUN(no_warn_valarray, y, x);
  CASE(no_warn_smallest, fresh(); R = no_warn_smallest(x));
  RUN(no_warn_read_through_a_shared_pointer, y,
      std::make_shared<std::vector<double>>(x));
  RUN(no_warn_recursive_lambda, u);
  RUN(no_warn_lower_bound, u, {5, 99}, x);
  RUN(no_warn_preserved_element, y, x);
  CASE(no_warn_complex_parts, fresh(); Complex z[M];
       no_warn_complex_parts(z, x, M); SEE(z));
  RUN(no_warn_split, u, words);
  CASE(warn_bits_share_a_word, std::vector<bool> v(4);
       warn_bits_share_a_word(v); R = v[1]);
  CASE(warn_list_splice, std::list<int> l(4); warn_list_splice(l);
       R = l.size());
  RUN(warn_move_iterator, words, u);
  CASE(warn_outside_stream, std::istringstream in("1 2 3");
       warn_outside_stream(in, U[0]));
  CASE(warn_local_stream_on_an_outside_buffer, std::stringbuf b;
       warn_local_stream_on_an_outside_buffer(&b); R = b.str().size());
  RUN(warn_view_of_the_output, y);
  RUN(warn_sorted_pointers, y);
  RUN(warn_custom_deleter, U);
  RUN(warn_comparator_of_a_local_set, U[0]);
  RUN(warn_bound_reference, U[0]);
  RUN(warn_pointer_in_an_exception, U);
  CASE(warn_pointer_to_member, Cell t; warn_pointer_to_member(t, &Cell::mass);
       R = t.mass);
}
