/* Complex products and quotients of (a + bi) and (c + di), which clang calls for. Infinite parts may give
 * NaN: there is no Annex G. Division scales by the divisor's larger part, so that squaring it cannot
 * overflow. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type and names */
#define COMPLEX_HELPERS(type, multiply, divide, magnitude)                                                   \
    type _Complex multiply(type a, type b, type c, type d)                                                   \
    {                                                                                                        \
        return __builtin_complex(a * c - b * d, a * d + b * c);                                              \
    }                                                                                                        \
    type _Complex divide(type a, type b, type c, type d)                                                     \
    {                                                                                                        \
        if (d == 0)                                                                                          \
            return __builtin_complex(a / c, b / c);                                                          \
        if (magnitude(c) >= magnitude(d)) {                                                                  \
            type ratio = d / c, scale = c + d * ratio;                                                       \
            return __builtin_complex((a + b * ratio) / scale, (b - a * ratio) / scale);                      \
        }                                                                                                    \
        type ratio = c / d, scale = c * ratio + d;                                                           \
        return __builtin_complex((a * ratio + b) / scale, (b * ratio - a) / scale);                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

COMPLEX_HELPERS(float, __mulsc3, __divsc3, __builtin_fabsf)
COMPLEX_HELPERS(double, __muldc3, __divdc3, __builtin_fabs)
