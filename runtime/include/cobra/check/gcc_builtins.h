/* Comes before every file that GCC compiles under --cobra-check. GCC expands
   these functions in line after it has instrumented the code, so they are given
   names that it does not know. */
#if !defined(COBRA_CHECK_GCC_BUILTINS_H) && !defined(__ASSEMBLER__)
#define COBRA_CHECK_GCC_BUILTINS_H
#pragma GCC system_header

#pragma redefine_extname memcpy __tsan_memcpy
#pragma redefine_extname memmove __tsan_memmove
#pragma redefine_extname memset __tsan_memset

#define COBRA_CALL(type, name, symbol, parameters)                             \
  type _cobra_##name parameters __asm__(#symbol)                               \
      __attribute__((__nothrow__, __visibility__("default")));
#define COBRA_SIZE __SIZE_TYPE__

/* clang-format off */
COBRA_CALL(void *, memcpy, __tsan_memcpy, (void *, const void *, COBRA_SIZE))
COBRA_CALL(void *, memmove, __tsan_memmove, (void *, const void *, COBRA_SIZE))
COBRA_CALL(void *, memset, __tsan_memset, (void *, int, COBRA_SIZE))
COBRA_CALL(char *, strcpy, strcpy, (char *, const char *))
COBRA_CALL(void *, memcpy_chk, __memcpy_chk, (void *, const void *, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(void *, memmove_chk, __memmove_chk, (void *, const void *, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(void *, mempcpy_chk, __mempcpy_chk, (void *, const void *, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(void *, memset_chk, __memset_chk, (void *, int, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(char *, strcpy_chk, __strcpy_chk, (char *, const char *, COBRA_SIZE))
COBRA_CALL(char *, stpcpy_chk, __stpcpy_chk, (char *, const char *, COBRA_SIZE))
COBRA_CALL(char *, strcat_chk, __strcat_chk, (char *, const char *, COBRA_SIZE))
COBRA_CALL(char *, strncpy_chk, __strncpy_chk, (char *, const char *, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(char *, stpncpy_chk, __stpncpy_chk, (char *, const char *, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(char *, strncat_chk, __strncat_chk, (char *, const char *, COBRA_SIZE, COBRA_SIZE))
COBRA_CALL(int, sprintf_chk, __sprintf_chk, (char *, int, COBRA_SIZE, const char *, ...))
COBRA_CALL(int, snprintf_chk, __snprintf_chk, (char *, COBRA_SIZE, int, COBRA_SIZE, const char *, ...))
/* clang-format on */

#undef COBRA_CALL
#undef COBRA_SIZE

#define __builtin_memcpy _cobra_memcpy
#define __builtin_memmove _cobra_memmove
#define __builtin_memset _cobra_memset
#define __builtin_strcpy _cobra_strcpy
#define __builtin___memcpy_chk _cobra_memcpy_chk
#define __builtin___memmove_chk _cobra_memmove_chk
#define __builtin___mempcpy_chk _cobra_mempcpy_chk
#define __builtin___memset_chk _cobra_memset_chk
#define __builtin___strcpy_chk _cobra_strcpy_chk
#define __builtin___stpcpy_chk _cobra_stpcpy_chk
#define __builtin___strcat_chk _cobra_strcat_chk
#define __builtin___strncpy_chk _cobra_strncpy_chk
#define __builtin___stpncpy_chk _cobra_stpncpy_chk
#define __builtin___strncat_chk _cobra_strncat_chk
#define __builtin___sprintf_chk _cobra_sprintf_chk
#define __builtin___snprintf_chk _cobra_snprintf_chk

#endif
