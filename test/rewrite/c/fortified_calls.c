// The checking variants of library functions keep no address either.
// RUN: %same_as_serial -O2 -D_FORTIFY_SOURCE=2 %s
#include <stdio.h>
struct label { char text[8]; };

int main(void) {
  char out[4][16];
  for (int i = 0; i < 4; i++) {
    struct label label = {{(char)('a' + i)}};
    printf("%s\n", label.text);
#pragma cobra fork
    snprintf(out[i], sizeof out[i], "<%s>", label.text);
  }
#pragma cobra join
  printf("%s %s\n", out[0], out[3]);
}
