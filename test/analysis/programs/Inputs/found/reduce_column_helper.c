#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int advance(int col,char c){return c=='\n'?0:col+1;}
int main(void){ enum{N=4000}; static char t[N]; for(int i=0;i<N;i++)t[i]=i%70==69?'\n':'x';
  int col=0;
#pragma cobra fork for reduction(+:col) grainsize(16)
  for(int i=0;i<N;i++) col=advance(col,t[i]);
  printf("%d",col);}
