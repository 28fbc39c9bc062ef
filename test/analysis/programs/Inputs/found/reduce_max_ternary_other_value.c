#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
int main(void){ static int need[4000]; need[2]=100; need[3000]=150; int cap=16;
#pragma cobra fork for reduction(max:cap)
for(int i=0;i<4000;i++) cap=need[i]>cap?2*need[i]:cap;
printf("%d\n",cap);}
