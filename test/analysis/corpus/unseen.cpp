// What C++ does out of sight: exceptions, virtual calls, initializers, and what
// the library does with its arguments. The labels are model-labelled.
//
// RUN: %python %root/test/support/corpus.py lint %s
// RUN: %python %root/test/support/corpus.py run %s
#include "containers.h"
#include <atomic>
#include <iomanip>
#include <list>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <variant>

static int events, level;
struct Rollback {
  int &undone;
  bool committed = false;
  ~Rollback() { undone += !committed ? 1 : 0; }
};
struct Transaction {
  int &undone;
  bool committed = false;
  ~Transaction() {
    if (!committed)
      ++undone;
  }
};
struct Handle {
  explicit Handle(int i) : at(&V[i]) {}
  int *at;
};
struct Twin {
  int *first, *second = first;
};
struct Base {
  explicit Base(int *count) : count(count) {}
  virtual ~Base() { finish(); }
  virtual void finish() { ++*count; }
  int *count;
};
struct Quiet : Base {
  using Base::Base;
  void finish() override {}
};
struct Left {
  virtual ~Left() = default;
  int *spare = nullptr;
};
struct Right {
  virtual void act() {}
};
struct Both : Left, Right {
  void act() override { ++*spare; }
};
struct Padded {
  Padded() {}
  double x = 0;
  char tag = 0;
};
struct Extended : Padded {
  int uses = 0;
};
struct Walker {
  using iterator_category = std::input_iterator_tag;
  using value_type = int;
  using difference_type = long;
  using pointer = int *;
  using reference = int &;
  int *at;
  int &operator*() const { return *at; }
  Walker &operator++() { return ++at, *this; }
  bool operator==(const Walker &) const = default;
};
struct Switch {
  bool on = false;
  void flip() { on = true; }
};
static void check(int k) {
  if (k > 0)
    throw std::range_error("positive");
}

void warn_state_at_a_throw(std::vector<int> &v) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    int stage = 0;
    try {
      stage = 1;
      (void)v.at(v.size() + i);
      stage = 0;
    } catch (...) {
      if (stage == 1)
        v[i]++;
    }
  }
}
void warn_destructor_while_unwinding(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    try {
      Transaction t{a[i]};
      check(U[i]);
      t.committed = true;
    } catch (const std::exception &) {
    }
}
void warn_virtual_call_in_a_destructor(int *a) {
#pragma cobra fork
  {
    Quiet q(a);
  }
}
void warn_override_of_a_second_base(int *a) {
#pragma cobra fork
  {
    Both both;
    both.spare = a;
    static_cast<Right &>(both).act();
  }
}
void warn_member_in_the_padding(Extended &e) {
#pragma cobra fork
  {
    static_cast<Padded &>(e) = Padded();
    e.uses++;
  }
}
void warn_default_member_initializer(int *a) {
#pragma cobra fork
  {
    Twin t{a};
    *t.second = *a + 1;
  }
}
// a run cannot show it: the second run is on the same thread
void warn_thread_local_initializer(int *a) {
#pragma cobra fork
  {
    thread_local int id = ++events;
    *a = id;
  }
}
void warn_static_initializer_changes_an_input(int *a) {
#pragma cobra fork
  {
    *a = level;
    static int once = ++level;
  }
}
void warn_static_initializer_changes_a_local(int *a) {
#pragma cobra fork
  {
    bool first = false;
    static bool once = first = true;
    *a = first;
  }
}
void warn_constructor_run_by_a_container(int i) {
#pragma cobra fork
  {
    std::list<std::vector<Handle>> handles;
    handles.emplace_back().emplace_back(i);
    ++*handles.back()[0].at;
  }
}
void warn_owner_inside_a_container(int *a) {
#pragma cobra fork
  {
    std::vector<std::unique_ptr<Rollback>> pending;
    pending.emplace_back(new Rollback{*a});
  }
}
void warn_replaced_by_a_move(int *a) {
#pragma cobra fork
  {
    std::list<Rollback> pending;
    pending.emplace_back(*a);
    pending = std::list<Rollback>();
  }
}
void warn_empty_after_a_move(int *a) {
#pragma cobra fork
  {
    std::vector<int> row(3);
    std::vector<std::vector<int>> rows;
    rows.push_back(std::move(row));
    if (row.empty())
      ++*a;
  }
}
void warn_inner_row_was_replaced(int *a) {
#pragma cobra fork
  {
    std::vector<std::vector<int>> rows(1, std::vector<int>(1));
    rows[0][0] = 0;
    rows.assign(1, std::vector<int>(1, 7));
    if (rows[0][0])
      ++*a;
  }
}
void warn_range_of_the_users_iterators(int *a) {
#pragma cobra fork
  {
    std::vector<int> copy(Walker{a}, Walker{a + 2});
    a[0] = copy[0] + 1;
  }
}
void warn_copied_out_of_a_string(char *text) {
#pragma cobra fork
  {
    std::string s(1, text[0] + 1);
    s.copy(text, 1);
  }
}
void warn_read_into_a_buffer(char *text) {
#pragma cobra fork
  {
    std::istringstream in(std::string(1, text[0] + 1));
    in.read(text, 1);
  }
}
void warn_streamed_string(std::string &s) {
#pragma cobra fork
  {
    std::ostringstream out;
    out << std::quoted(s);
    s[1] = out.str()[2] + 1;
  }
}
void warn_seeds_written_to_a_range(unsigned *seeds) {
#pragma cobra fork
  {
    std::seed_seq sequence{seeds[0]};
    sequence.generate(seeds, seeds + 1);
  }
}
void warn_larger_of_two_is_a_reference(int *a) {
#pragma cobra fork
  {
    int x = 1, y = 0;
    const int &larger = std::max(x, y);
    x = 0;
    if (!larger)
      ++*a;
  }
}
void warn_pointer_in_a_local_atomic(int *a) {
#pragma cobra fork
  {
    int *table[] = {a};
    std::atomic<int **> p(table);
    ++**p.load();
  }
}
void warn_set_by_a_pointer_to_a_method(int *a, void (Switch::*act)()) {
  Switch s;
  (s.*act)();
#pragma cobra fork
  if (s.on)
    ++*a;
}
void warn_set_by_a_comparison(std::vector<int> &v) {
  int keys[] = {2, 1}, compared = 0;
  std::sort(keys, keys + 2, [&](int l, int r) { return ++compared, l < r; });
#pragma cobra fork
  if (compared)
    v[0]++;
}
void warn_set_by_a_handler(int *a) {
  int stage = 0;
  try {
    stage = 1;
    check(1);
    stage = 0;
  } catch (...) {
  }
#pragma cobra fork
  if (stage)
    ++*a;
}
void warn_other_alternative(std::variant<int, long> &v) {
#pragma cobra fork
  if (!std::get_if<int>(&v))
    if (long *p = std::get_if<long>(&v))
      ++*p;
}

void no_warn_committed(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    int undone = 0;
    try {
      Transaction t{undone};
      check(U[i]);
      t.committed = true;
    } catch (const std::exception &) {
    }
    a[i] = undone;
  }
}
void no_warn_static_table(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    static const std::vector<int> table = [] {
      return ++events, std::vector<int>(4, 2);
    }();
    a[i] = table[i];
  }
}
void no_warn_shared_object(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    auto row = std::make_shared<std::vector<int>>(2, i);
    auto other = row;
    (*other)[0]++;
    a[i] = (*row)[0];
  }
}
void no_warn_extracted_into_the_output(int *a,
                                       const std::vector<std::string> &words) {
#pragma cobra fork for
  for (size_t i = 0; i < words.size(); i++) {
    std::stringstream s;
    s << std::setw(4) << words[i].size() << std::endl;
    s >> a[i];
  }
}
void no_warn_handles_that_are_only_kept(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    std::vector<int *> places;
    places.emplace_back(a + i);
    *places[0] = i;
  }
}

int main(int argc, char **argv) {
  CASE(warn_state_at_a_throw, std::vector<int> v(4); warn_state_at_a_throw(v);
       R = v[0]);
  RUN(warn_destructor_while_unwinding, V);
  RUN(warn_virtual_call_in_a_destructor, V);
  RUN(warn_override_of_a_second_base, V);
  CASE(warn_member_in_the_padding, Extended e; warn_member_in_the_padding(e);
       R = e.uses);
  RUN(warn_default_member_initializer, V);
  RUN(warn_thread_local_initializer, V);
  RUN(warn_static_initializer_changes_an_input, V);
  RUN(warn_static_initializer_changes_a_local, V);
  RUN(warn_constructor_run_by_a_container, 1);
  RUN(warn_owner_inside_a_container, V);
  RUN(warn_replaced_by_a_move, V);
  RUN(warn_empty_after_a_move, V);
  RUN(warn_inner_row_was_replaced, V);
  RUN(warn_range_of_the_users_iterators, V);
  RUN(warn_copied_out_of_a_string, TEXT);
  RUN(warn_read_into_a_buffer, TEXT);
  CASE(warn_streamed_string, std::string s = "abc"; warn_streamed_string(s);
       R = s[1]);
  RUN(warn_seeds_written_to_a_range, (unsigned *)V);
  RUN(warn_larger_of_two_is_a_reference, V);
  RUN(warn_pointer_in_a_local_atomic, V);
  RUN(warn_set_by_a_pointer_to_a_method, V, &Switch::flip);
  CASE(warn_set_by_a_comparison, std::vector<int> v(1);
       warn_set_by_a_comparison(v); R = v[0]);
  RUN(warn_set_by_a_handler, V);
  CASE(warn_other_alternative, std::variant<int, long> v = 1L;
       warn_other_alternative(v); R = std::get<long>(v));
  RUN(no_warn_committed, V);
  RUN(no_warn_static_table, V);
  RUN(no_warn_shared_object, V);
  RUN(no_warn_extracted_into_the_output, V, {"one", "three"});
  RUN(no_warn_handles_that_are_only_kept, V);
}
