#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long *hist;
static int is_new(int k){return hist[k]==0;}
int main(void){ enum{N=4000}; hist=calloc(16,sizeof*hist); int distinct=0;
#pragma cobra fork for reduction(+:hist[0:16],distinct) grainsize(16)
  for(int i=0;i<N;i++){ distinct+=is_new(i%16); hist[i%16]++; }
  printf("%d %ld",distinct,hist[3]);}
