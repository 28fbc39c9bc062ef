#include "watch.h"

void watch_start(struct watch *watch, const int *target) { watch->target = target; }
