#include <cstdio>
#include <vector>
#include <numeric>
int main(){ std::vector<std::vector<double>> rows(50,std::vector<double>{-0.5,2.0}); int s=100;
#pragma cobra fork for reduction(+:s)
 for(int i=0;i<50;i++) s=std::accumulate(rows[i].begin(),rows[i].end(),s);
 printf("%d\n",s);}
