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
static int top(const int*a,int n){int m=0;for(int i=0;i<n;i++)if(a[i]>m)m=a[i];return m+1;}
int main(void){ int a[64],h[16]={0},nb=0; for(int i=0;i<64;i++)a[i]=i%9;
#pragma cobra fork
  nb=top(a,64);
#pragma cobra join
#pragma cobra fork for reduction(+:h[0:nb])
  for(int i=0;i<64;i++) h[a[i]]++;
  printf("%d %d\n",h[0],h[8]);}
