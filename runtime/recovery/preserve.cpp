// cobra_preserve: saves what a task will overwrite, so that it can run again.
#include "recovery/fault.h"

void cobra_preserve(uintptr_t begin, uintptr_t end, cobra_size bytes,
                    cobra_size stride) {
  using namespace cobra;
  const cobra_span span{begin, end, bytes, stride};
  worker &self = enter_runtime();
  bool fits = self.log.reserve(span);
  if (!fits) // with no copy to restore, the task must not run again
    pin(self, *self.current);
  // Reading a lost page here is the task's fault, like any other of its reads.
  self.set_in_task(true);
  if (fits)
    self.log.save(span);
}
