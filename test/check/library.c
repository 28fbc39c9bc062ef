// The C library's accesses count as those of the line that calls it.
// RUN: %reports %s -D_GNU_SOURCE
// RUN: %reports %s -D_GNU_SOURCE -O2 -D_FORTIFY_SOURCE=2
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
char t[12][16], own[2][16], *end, *rest;
int number, exponent, items[3] = {3, 1, 2};
unsigned seed;
_Thread_local int local;
static int order(const void *a, const void *b) { return (a > b) - (a < b); }
int main(void) {
  FILE *zeros = fopen("/dev/zero", "r");
  strcpy(t[8], "a b");
#pragma cobra fork for
  for (int i = 0; i < 2; i++) {
    memcpy(t[0], own[i], 8);               // race: memcpy
    memset(t[1], i, 16);                   // race: memset
    strcpy(t[2], "ab");                    // race: strcpy
    strcat(t[3], "a");                     // race: strcat
    snprintf(t[4], 16, "%d", i);           // race: snprintf
    sscanf("1", "%d", &number);            // race: sscanf
    local = strtol("12", &end, 10);        // race: strtol
    qsort(items, 3, sizeof(int), order);   // race: qsort
    local = fread(t[5], 1, 4, zeros);      // race: fread
    local = !fgets(t[6], 4, zeros);        // race: fgets
    local = rand_r(&seed);                 // race: rand_r
    local = frexp(i, &exponent);           // race: frexp
    local = !strtok_r(own[i], " ", &rest); // race: strtok_r
    snprintf(own[i], 16, "%.3s %g", t[8], 1.0);
    errno = 0;
    local += errno + strlen(t[8]);
  }
#pragma cobra fork
  sprintf(t[9], "%ld %s", 1L, t[8]); // race: printed
  t[8][1] = 'x';                     // race: printed
  t[8][4] = 'x';
}
