// A checkpoint breaks each hazard, a repeated input too, and there is no log.
// RUN: wick explain --checkpoints=idempotent %s | FileCheck %s
// RUN: wick verify --checkpoints=idempotent %s --input ADC12MEM0=0..1 --require-complete
// RUN: %exits 1 wick verify --checkpoints=idempotent %s --input ADC12MEM0=0..1 --protect=war
// RUN: wick run --checkpoints=idempotent %s --power=every:1250 --input ADC12MEM0=1
#include <msp430.h>
#include <string.h>
#include <wick.h>

WICK_NV int first = 1, second = 2, fresh, alarm;
WICK_NV char text[120] = "overlapping moves go piece by piece through the stack, in the right direction";

// CHECK: region 'main' protects nothing
int main(void)
{
    fresh = 5;
    int old_first = first, old_second = second;
    __asm__ volatile("" ::: "memory");
    // One checkpoint serves both writes.
    // CHECK-NEXT: region 'idempotent.c:[[@LINE+1]]' protects nothing
    first = old_second;
    second = old_first;
    if (ADC12MEM0 & 1)
        // CHECK-NEXT: region 'idempotent.c:[[@LINE+1]]' protects nothing
        alarm = 1;
    memmove(text + 3, text, 100);
    return text[79] != 'n' || first != 2;
}
// CHECK: log: 0 bytes
