#ifndef WICK_SUPPORT_NUMBER_H
#define WICK_SUPPORT_NUMBER_H

#include <stdint.h>

static inline int64_t larger(int64_t left, int64_t right)
{
    return left > right ? left : right;
}

static inline int64_t smaller(int64_t left, int64_t right)
{
    return left < right ? left : right;
}

#endif
