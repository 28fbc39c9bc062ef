#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
void f(char *out, char *zone) {
#pragma cobra fork
  { struct tm t = {.tm_mday = 1, .tm_year = 100, .tm_zone = zone}; strftime(out, 16, "%Z", &t); zone[0] = 'X'; }
}
int main(void) { char o[16], z[8] = "CET"; f(o, z); puts(o); }
