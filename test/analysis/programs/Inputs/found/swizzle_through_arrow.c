#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef float float4 __attribute__((ext_vector_type(4)));
void f(float4 *p, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) { float4 *q = p + i; (*q)[3] = q->w * 2; }
}
int main(void) { float4 v[2] = {{1, 2, 3, 4}, {5, 6, 7, 8}}; f(v, 2); printf("%g %g\n", v[0].w, v[1].w); }
