#include <cstdio>
#include <cstdlib>
long frees; struct T{ T(){throw 1;} static void*operator new(std::size_t n){return std::malloc(n);} static void operator delete(void*p){frees++;std::free(p);} };
int main() {
  
#pragma cobra fork 
  {
    try{ new T; }catch(int){}
  }
#pragma cobra join
  std::printf("%ld\n", (long)(frees));
}
