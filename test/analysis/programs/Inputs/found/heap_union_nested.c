#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <stdarg.h>
#include <math.h>
#include <complex.h>
#include <limits.h>
#include <ctype.h>
#include <setjmp.h>
struct ref{int *p;}; union cell{unsigned char raw[8]; struct ref r;};
int a[8]; union cell cells[8];
int main(void){ for(int i=0;i<8;i++)cells[i].r.p=a+i;
#pragma cobra fork for
  for(int i=0;i<8;i++){ union cell *c=malloc(sizeof *c);
    for(int b=0;b<8;b++) c->raw[b]=cells[i].raw[b];
    *c->r.p+=1; free(c);}
  printf("%d\n",a[2]);}
