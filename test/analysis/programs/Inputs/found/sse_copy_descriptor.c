#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <emmintrin.h>
struct span { int *p; long n; };
void f(const struct span *s) {
#pragma cobra fork
  {
    struct span *c = malloc(sizeof *c);
    _mm_storeu_si128((__m128i *)c, _mm_loadu_si128((const __m128i *)s));
    for (long j = 0; j < c->n; j++) c->p[j] *= 2;
    free(c);
  }
}
int main(void) { int a[2] = {1, 2}; struct span s = {a, 2}; f(&s); printf("%d %d\n", a[0], a[1]); }
