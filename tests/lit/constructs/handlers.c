// A handler in assembly sees no write of an earlier attempt, and every write of this one.
// RUN: for flags in %S/Inputs/handler.S "-DCALLS_C %S/Inputs/handler.S" "-DVECTOR_IN_C %S/Inputs/handler.S" -DINLINE; do \
// RUN:   wick verify -w --require-complete $flags %s && wick run -w --log=redo $flags %s || exit 1; done
#include "Inputs/cases.h"

WICK_NV int level = 1;
volatile int seen;

#if defined(CALLS_C)
void look(void)
{
    seen = level;
}
#elif defined(VECTOR_IN_C)
void on_tick(void);
__attribute__((section("__interrupt_vector_timer0_a0"))) void (*vector)(void) = on_tick;
#elif defined(INLINE)
__attribute__((interrupt(TIMER0_A0_VECTOR))) void on_tick(void)
{
    __asm__ volatile("mov &level, &seen\n clr &0x340" ::: "memory");
}
#endif

static int ask_handler(void)
{
    seen = 0;
    TA0CCR0 = 20;
    TA0CCTL0 = CCIE;
    TA0CTL = TASSEL_2 | MC_1 | TACLR;
    __enable_interrupt();
    while (!seen) {
    }
    __disable_interrupt();
    return seen;
}

CASE(reads_before_the_write)
{
    a = ask_handler();
    level = 5;
    DONE;
}

CASE(reads_after_the_write)
{
    level++;
    exit(ask_handler() != 6);
}

RUN(reads_before_the_write, reads_after_the_write);
