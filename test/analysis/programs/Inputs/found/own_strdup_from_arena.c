#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char arena[256]; static size_t used;
char *strdup(const char *s) { char *p = arena + used; size_t n = strlen(s) + 1; used += n; return memcpy(p, s, n); }
void f(char **out, const char *s) {
#pragma cobra fork
  *out = strdup(s);
}
int main(int argc, char **argv) { char *p; char w[] = "hello"; f(&p, w); printf("%s %zu\n", p, used); }
