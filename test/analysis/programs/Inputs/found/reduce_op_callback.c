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
static void scale_add(long*acc,int v){*acc=*acc*3+v;}
static long fold(const int*a,int n){ long h=1; void(*step)(long*,int)=scale_add;
#pragma cobra fork for reduction(+:h)
  for(int i=0;i<n;i++) step(&h,a[i]);
  return h;}
int main(void){int a[8]={1,2,3,4,5,6,7,8};printf("%ld\n",fold(a,8));}
