#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void label(char *out, const char *name) {
#pragma cobra fork
  { char tmp[32]; snprintf(tmp, sizeof tmp, "x%s", name); strcpy(out, tmp); }
#pragma cobra join
}
int main(void) { char s[32] = "./file"; label(s, s + 2); puts(s); }
