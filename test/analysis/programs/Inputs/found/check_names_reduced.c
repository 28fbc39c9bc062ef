#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void gain(double *y,const double*x,long n){for(long j=0;j<n;j++)y[j]=2*x[j];}
static long stereo(double *lo,const double*l,double*ro,const double*r,long n){
  long samples=0;
#pragma cobra fork reduction(+:samples)
  { samples+=n; gain(lo,l,n); }
#pragma cobra fork reduction(+:samples)
  { samples+=n; gain(ro,r,n); }
#pragma cobra join
  return samples;
}
int main(void){double l[4]={1,2,3,4},r[4]={5,6,7,8}; long s=stereo(l,l,r,r,4); printf("%ld %g %g",s,l[1],r[1]);}
