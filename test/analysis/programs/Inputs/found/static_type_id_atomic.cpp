#include <cstdio>
#include <atomic>
std::atomic<int> next{0};
template<class T> int typeId(){ static int id=next.fetch_add(1); return id; }
int main(){ int known=-1,id=-1;
#pragma cobra fork
 { known=next.load(); id=typeId<float>(); }
#pragma cobra join
 printf("%d %d\n",known,id);}
