// An atomic pointer holds an address as a plain one does, so the variable is shared.
// RUN: %same_as_serial -std=c11 %s %S/Inputs/watch.c
#include "Inputs/watch.h"
#include <stdio.h>

int main(void) {
  struct watch watch;
  int value = 1;
  watch_start(&watch, &value);
#pragma cobra fork
  value = 2;
#pragma cobra join
  printf("%d\n", *watch.target);
}
