#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <limits.h>
static void bump(long*a,long keep,long n,long cap){
#pragma cobra fork preserve(a[0:keep])
  { for(long j=0;j<n&&j<cap;j++) a[j]+=1; }
#pragma cobra join
}
int main(void){long a[8]={0}; bump(a,4,8,LONG_MAX); printf("%ld %ld",a[0],a[7]);}
