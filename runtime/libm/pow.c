/* pow and its errno. newlib's own wrappers give some infinities the wrong sign. */
#include <errno.h>
#include <math.h>
#include <stdint.h>

#include "libc/system.h"

#define POWER(type, name)                                                                                    \
    type __ieee754_##name(type base, type exponent);                                                         \
    REPLACEABLE type name(type base, type exponent)                                                          \
    {                                                                                                        \
        type result = __ieee754_##name(base, exponent);                                                      \
        if ((isfinite(result) && result != 0) || !isfinite(base) || !isfinite(exponent))                     \
            return result;                                                                                   \
        if (base != 0 || result != 0)                                                                        \
            errno = isnan(result) ? EDOM : ERANGE;                                                           \
        if (base < 0 && exponent > -0x1p53F && exponent < 0x1p53F && (int64_t)exponent % 2)                  \
            return signbit(result) ? result : -result;                                                       \
        return result;                                                                                       \
    }

POWER(float, powf)
POWER(double, pow)
