#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
static unsigned mix(unsigned h){ for(int k=0;k<300000;k++) h=(h^h>>7)*2654435761u+k; return h; } unsigned sums[200];
int main(void){ int peak=0,a[200]; for(int i=0;i<200;i++)a[i]=200-i; a[170]=-1;
#pragma cobra fork for reduction(max:peak)
 for(int i=0;i<200;i++){ sums[i]=mix(i); if(a[i]<0) peak=0; else if(a[i]>peak) peak=a[i]; }
 printf("%d %u\n",peak,sums[9]);}
