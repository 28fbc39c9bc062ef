#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
static unsigned mix(unsigned h){ for(int k=0;k<300000;k++) h=(h^h>>7)*2654435761u+k; return h; } unsigned sums[200];
enum{FATAL=1,WARN=2};
int main(void){ int st=0,a[200]={0}; a[2]=1; a[190]=-1;
#pragma cobra fork for reduction(|:st)
 for(int i=0;i<200;i++){ sums[i]=mix(i); if(a[i]<0) st=FATAL; else if(a[i]>0) st|=WARN; }
 printf("%d %u\n",st,sums[9]);}
