#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
int main(void){ static char s[4000]; memset(s,'a',4000); s[5]='"'; s[3000]='"'; int open=0;
#pragma cobra fork for reduction(||:open)
for(int i=0;i<4000;i++) if(s[i]=='"'){ if(open) open=0; else open=1; }
printf("%d\n",open);}
