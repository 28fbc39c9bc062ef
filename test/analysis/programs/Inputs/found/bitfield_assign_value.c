#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct s{unsigned phase:2;};
static void f(int*a){
#pragma cobra fork
  { struct s t; int k=4; if((t.phase=k)==0) a[0]++; }
#pragma cobra join
}
int main(void){int a[1]={0}; f(a); printf("%d",a[0]);}
