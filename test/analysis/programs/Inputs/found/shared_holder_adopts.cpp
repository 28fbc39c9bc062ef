#include <cstdio>
#include <memory>
struct H{ std::unique_ptr<long> p; };
int main() {
  long *raw=new long(7); long n=0;
#pragma cobra fork 
  {
    auto h=std::make_shared<H>(); h->p.reset(raw); n=*h->p;
  }
#pragma cobra join
  std::printf("%ld\n", (long)(n));
}
