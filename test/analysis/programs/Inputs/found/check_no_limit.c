#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
/* Drops the first sample and scales the rest; SIZE_MAX means no limit. */
static void scale(int *dst, const int *src, size_t n, size_t limit) {
#pragma cobra fork
  {
    size_t m = n < limit ? n : limit;
    for (size_t j = 0; j < m; j++) dst[j] = 2 * src[j];
  }
#pragma cobra join
}
int main(void){int a[9]={1,2,3,4,5,6,7,8,9}; scale(a,a+1,8,SIZE_MAX); for(int i=0;i<9;i++)printf("%d ",a[i]);}
