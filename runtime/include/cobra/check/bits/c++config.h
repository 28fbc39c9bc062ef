// Found before libstdc++'s header of this name, under --cobra-check.
#pragma GCC system_header
#include_next <bits/c++config.h>

// The members of std::string would otherwise be those in libstdc++.so, whose
// accesses the check cannot see.
#undef _GLIBCXX_EXTERN_TEMPLATE
#define _GLIBCXX_EXTERN_TEMPLATE -1

// std::shared_ptr would otherwise skip the atomic operation that tells the
// check of its last owner.
#undef _GLIBCXX_TSAN
#define _GLIBCXX_TSAN 1
