#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum{SEEN_DOT=1,TWO_DOTS=2};
int main(void){ enum{N=4000}; static char t[N]; memset(t,'1',N); t[5]=t[3900]='.';
  unsigned f=0;
#pragma cobra fork for reduction(|:f) grainsize(16)
  for(int i=0;i<N;i++) if(t[i]=='.'){ if(f&SEEN_DOT) f|=TWO_DOTS; f|=SEEN_DOT; }
  printf("%u",f);}
