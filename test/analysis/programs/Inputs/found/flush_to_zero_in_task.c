#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xmmintrin.h>
void f(float *out, const float *x) {
#pragma cobra fork
  { out[0] = x[0] * x[1]; _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON); }
}
int main(void) { float x[2] = {1e-30f, 1e-10f}, o; f(&o, x); printf("%a %d\n", o, _MM_GET_FLUSH_ZERO_MODE() != 0); }
