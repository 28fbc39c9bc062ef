#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void f(int*cnt,const int*k,int n){
#pragma cobra fork for preserve(cnt[i])
  for(int i=0;i<n;i++){
    if(k[i]<0) continue;
    if(k[i]==1) goto odd;
    if(k[i]==2){ cnt[i]+=10; } else { odd: cnt[i]+=1; }
  }
}
int main(void){int c[4]={0},k[4]={1,2,3,-1}; f(c,k,4); printf("%d %d %d",c[0],c[1],c[2]);}
