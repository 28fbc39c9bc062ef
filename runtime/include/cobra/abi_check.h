/* Part of cobra/abi.h: what changes under --cobra-check. */
#ifndef COBRA_ABI_CHECK_H
#define COBRA_ABI_CHECK_H
#pragma GCC system_header

/* A flag of a loop, whose body then calls cobra_check_iteration before each
   iteration. Any other body is called for one iteration at a time. */
enum { COBRA_CHECK_MARKS_ITERATIONS = 1 << 30 };

#ifdef _COBRA_CHECK
/* These have the same parameters, but names of their own: a checked object
   cannot be linked to the usual runtime by mistake. */
#define cobra_fork cobra_check_fork
#define cobra_join cobra_check_join
#define cobra_loop cobra_check_loop
#define cobra_preserve cobra_check_preserve
#define cobra_threw cobra_check_threw
#define cobra_wait_if_unwinding cobra_check_wait_if_unwinding
#define cobra_wanted cobra_check_wanted

#ifdef __cplusplus
extern "C"
#endif
    __attribute__((__nothrow__, __visibility__("default"))) void
    cobra_check_iteration(void);
#endif

#endif
