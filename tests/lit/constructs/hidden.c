// Writes that no instruction of the bitcode shows: in what the back end calls, and in an assembler's macro.
// RUN: wick verify -ffast-math --input ADC12MEM0=0,3 --require-complete %s
// RUN: wick explain %s | FileCheck --match-full-lines %s
#include <errno.h>
#include <math.h>

#include "Inputs/cases.h"

WICK_NV float root;
WICK_NV int crashes, counted, aligned;

CASE(square_root_sets_errno)
{
    b = errno;
    root = sqrtf(1.0f - (float)SENSOR);
    DONE;
}

__asm__(".macro count_one\n inc &counted\n .endm");

CASE(assembly_macro)
{
    __asm__ volatile("count_one" ::: "memory");
    DONE;
}

// Only its address registers give DMA an address.
// CHECK: task 'dma_control' protects counted (2 bytes, war, rio)
CASE(dma_control)
{
    DMA0SZ = (unsigned)one;
    DMA0CTL |= DMAIE;
    a = (uintptr_t)&aligned % (unsigned)one;
    DONE;
}

void abort(void)
{
    crashes++;
    _Exit(0);
}

CASE(trap)
{
    if (one)
        __builtin_trap();
    DONE;
}

RUN(square_root_sets_errno, assembly_macro, dma_control, trap);
