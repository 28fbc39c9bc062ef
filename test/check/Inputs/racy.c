// Has one race.
int racy(void) {
  static int last;
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    last = i;
  return last;
}
