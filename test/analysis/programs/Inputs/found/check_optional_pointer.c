#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
/* The first time step has no history. */
static void step(double*y,const double*x,int n,int t){
  const double*prev=t>0?x:NULL;
#pragma cobra fork for
  for(int i=0;i<n;i++){ double h=prev?prev[i]:0; y[i]=2*x[i]-0.5*h; }
}
int main(void){double a[4]={1,2,3,4}; step(a,a,4,0); printf("%g %g",a[0],a[3]);}
