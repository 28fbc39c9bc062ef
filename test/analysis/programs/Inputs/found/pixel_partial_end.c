#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
struct rgb { unsigned char r, g, b; };
unsigned char buf[303];
void red(unsigned char *b, size_t len) { struct rgb *end = (struct rgb *)(b + len);
#pragma cobra fork for
  for (struct rgb *p = (struct rgb *)b; p < end; p++) p->r = 1;
}
int main(int c, char **v) { red(buf, 99 + c); int s = 0; for (int i = 0; i < 303; i++) s += buf[i]; printf("%d\n", s); }
