#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int sum(const int*b){int s=0;for(int j=0;j<8;j++)s+=b[j];return s;}
int main(void){
  int block[8]={1,2,3,4,5,6,7,8}, first=0, second=0;
#pragma cobra fork
  {
#pragma cobra fork firstprivate(block)
    first=sum(block);
    for(int j=0;j<8;j++)block[j]=10*j; /* refill while the copy is summed */
    second=sum(block);
#pragma cobra join
  }
#pragma cobra join
  printf("%d %d",first,second);
}
