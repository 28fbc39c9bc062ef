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
static int *bucket(int *h,int key){return &h[key%4];}
int rank[64];
int main(void){ int h[4]={3,3,3,3};
#pragma cobra fork for reduction(+:h[0:4])
  for(int i=0;i<64;i++) rank[i]=(*bucket(h,i*7))++;
  printf("%d %d\n",rank[63],h[0]);}
