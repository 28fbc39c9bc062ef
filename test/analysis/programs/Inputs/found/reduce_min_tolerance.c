#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void){ enum{N=4000}; static double cost[N]; for(int i=0;i<N;i++)cost[i]=100-i*0.01;
  double best=1e9;
#pragma cobra fork for reduction(min:best) grainsize(16)
  for(int i=0;i<N;i++) if(cost[i]+0.75<best) best=cost[i];
  printf("%g",best);}
