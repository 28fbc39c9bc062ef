#include <cstdio>
#include <string>
#include <sstream>
std::string line(int v){ std::ostringstream os; static bool first=(os<<"header;",true); (void)first; os<<v; return os.str(); }
int main(){ size_t n=0;
#pragma cobra fork
 n=line(7).size();
#pragma cobra join
 printf("%zu\n",n);}
