#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum{PENDING=1,FAILED=4};
int main(void){ enum{N=4000}; static int a[N]; a[77]=-1;
  unsigned st=PENDING;
#pragma cobra fork for reduction(|:st)
  for(int i=0;i<N;i++) if(a[i]<0) st=FAILED;
  printf("%u",st);}
