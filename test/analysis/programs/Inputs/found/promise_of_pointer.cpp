#include <cstdio>
#include <future>
int main(){ int count=0;
#pragma cobra fork
 { std::promise<int*> p; auto f=p.get_future(); p.set_value(&count); ++*f.get(); }
#pragma cobra join
 printf("%d\n",count);}
