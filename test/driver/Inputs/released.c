/* Release 1.0.0 made released.s and released.json of this file. Never make them
   again, and do not change this file's name or its findings. */
int printf(const char *, ...);

static long fib(int n) {
  if (n < 2)
    return n;
  long a, b;
#pragma cobra fork
  a = fib(n - 1);
  b = fib(n - 2);
#pragma cobra join
  return a + b;
}

static long cells[1000];

int main(void) {
  long sum = 0;
#pragma cobra fork for preserve(cells[i]) reduction(+ : sum)
  for (int i = 0; i < 1000; i++)
    sum += cells[i] += i;
#pragma cobra fork
  printf("%ld %ld\n", sum, fib(20));
}
