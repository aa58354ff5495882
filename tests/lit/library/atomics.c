// Atomic updates lose nothing to a handler, and on persistent data are protected like any other.
// RUN: wick run -Wall -Werror %s | FileCheck %s
// RUN: wick run -O0 %s | FileCheck %s
// CHECK: lost 0 0 0 0, torn 0, swapped 1 7 7 9
// RUN: wick run -DPLAIN %s | FileCheck %s --check-prefix=PLAIN
// PLAIN: lost 0 0 {{[1-9]}}
// RUN: wick cc -c -DNO_HANDLER %s -o %t.o
// RUN: wick cc %t.o -o %t.elf && wick verify %t.elf
// RUN: wick cc %t.o --protect=resume -o %t.elf && %exits 1 wick verify %t.elf
#include <msp430.h>
#include <stdatomic.h>
#include <stdio.h>
#include <wick.h>

#ifdef NO_HANDLER
enum { ROUNDS = 3 };
#define SHARED WICK_NV
#else
enum { ROUNDS = 300 };
#define SHARED
#endif

SHARED static _Atomic int word;
SHARED static _Atomic long wide, twins;
#ifdef PLAIN
static volatile float real;
#else
SHARED static _Atomic float real;
#endif
SHARED static unsigned gnu;
static volatile int ticks;

static void add_one(void)
{
    word++;
    atomic_fetch_add(&wide, 1);
    real += 1;
    __sync_fetch_and_add(&gnu, 1);
    twins += 0x10001;
    atomic_signal_fence(memory_order_seq_cst);
    __sync_synchronize();
}

#ifndef NO_HANDLER
__attribute__((interrupt(TIMER0_A0_VECTOR))) void tick(void)
{
    add_one();
    ticks++;
    TA0CCR0 = 1500 + (ticks * 37 & 255);
}
#endif

typedef struct {
    int parts[3];
} Triple;

WICK_TASK(count)
{
    int torn = 0;
#ifndef NO_HANDLER
    TA0CCR0 = 1500;
    TA0CCTL0 = CCIE;
    TA0CTL = TASSEL__SMCLK | MC__UP;
    __enable_interrupt();
#endif
    for (int round = 0; round < ROUNDS; round++) {
        add_one();
        long seen = twins;
        torn += (int)seen != (int)(seen >> 16);
    }
    __disable_interrupt();
    int all = ROUNDS + ticks;
    printf("lost %d %d %d %d, torn %d", all - word, all - (int)wide, all - (int)real, all - (int)gnu, torn);

    Triple triple = {{1, 2, 3}}, next = {{7, 8, 9}}, old, wrong = {{0}};
    __atomic_exchange(&triple, &next, &old, __ATOMIC_SEQ_CST);
    if (!__atomic_compare_exchange(&triple, &wrong, &old, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST))
        printf(", swapped %d %d %d %d\n", old.parts[0], triple.parts[0], wrong.parts[0], wrong.parts[2]);
}

WICK_ENTRY(count);
