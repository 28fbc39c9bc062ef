#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void trim(char *dst, const char *src) {
#pragma cobra fork
  { int k = 0; while ((dst[k] = src[k])) k++; }
#pragma cobra join
}
int main(void) { char s[] = "> hello"; trim(s, s + 2); puts(s); }
