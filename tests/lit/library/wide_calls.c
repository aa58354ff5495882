// Helpers that take an operand on the stack, straight from a volatile variable, keep their order.
// RUN: wick run -fno-math-errno %s | FileCheck %s
// CHECK: 3 360
#include <math.h>
#include <stdio.h>

static volatile double divisor = 5, dividend = 13;
static volatile long long factor = 3, start = 5;

__attribute__((noinline)) static double remainders(double value)
{
    volatile double own = divisor;
    return fmod(fmod(value, own), own);
}

__attribute__((noinline)) static long long products(long long a, long long b)
{
    volatile long long own = factor;
    long long x = a * own, y = b * own;
    return x * y;
}

int main(void)
{
    printf("%d %lld\n", (int)remainders(dividend), products(start, start + 3));
}
