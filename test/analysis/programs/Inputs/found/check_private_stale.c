#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long run(int*y,const int*x,int*t,long n){
  long len=0;
#pragma cobra fork
  { len=n; for(long j=0;j<len;j++)t[j]=j; }
#pragma cobra join
#pragma cobra fork
  { len=n; for(long j=0;j<len;j++)y[j]=x[j]+t[j]; }
#pragma cobra join
  return len;
}
int main(void){int a[4]={1,2,3,4},t[4]; long k=run(a,a,t,4); printf("%ld %d",k,a[3]);}
