struct watch {
  _Atomic(const int *) target;
};
void watch_start(struct watch *watch, const int *target);
