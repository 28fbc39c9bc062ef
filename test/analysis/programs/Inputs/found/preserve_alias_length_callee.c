#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void emit(int*buf,const int*len,int*log){ int a=*len; buf[0]=a+1; int b=*len; log[b-a]=log[1]+1; }
static void f(int*buf,const int*len,int*log){
#pragma cobra fork preserve(buf[0],log[0])
  emit(buf,len,log);
#pragma cobra join
}
int main(void){int b[2]={0},l[2]={0}; f(b,b,l); printf("%d %d",b[0],l[1]);}
