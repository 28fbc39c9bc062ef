#include <cstdio>
#include <vector>
#include <string>

struct Person { std::string name; Person(std::string n) : name(std::move(n)) {} };
void f(char *buf, int *len) {
#pragma cobra fork
  { std::vector<Person> v;
    v.emplace_back(buf);
    *len = v[0].name.size(); buf[0] = 0; }
}
int main() { char t[] = "hello"; int n; f(t, &n);
  printf("%d\n", n); }
