#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
static int check(int i){return i==10?1:i==3000?4:0;}
int main(void){ int err=0;
#pragma cobra fork for reduction(|:err)
for(int i=0;i<4000;i++) if(!err) err|=check(i);
printf("%d\n",err);}
