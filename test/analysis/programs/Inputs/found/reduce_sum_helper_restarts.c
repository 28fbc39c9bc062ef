#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
static long step(long pos,int absolute,int v){ if(absolute) pos=v; else pos+=v; return pos; }
int main(void){ long pos=0;
#pragma cobra fork for reduction(+:pos)
for(int i=0;i<4000;i++) pos=step(pos,i%1000==999,i%5);
printf("%ld\n",pos);}
