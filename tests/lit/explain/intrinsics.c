// The intrinsics are assembly, but reach no variable or function: so the boot function and handlers may use them.
// RUN: wick verify %s
#include <msp430.h>
#include <stdint.h>
#include <wick.h>

WICK_NV int sub, r2;
WICK_NV volatile uintptr_t job;

static void count(void)
{
    sub += ++r2;
}

static void set_up(void)
{
    __delay_cycles(8);
    __enable_interrupt();
    __bic_SR_register(GIE);
}
WICK_BOOT(set_up);

__attribute__((interrupt(TIMER0_A0_VECTOR))) void wake(void)
{
    __bic_SR_register_on_exit(LPM0_bits);
}

WICK_TASK(work)
{
    job = (uintptr_t)count;
    ((void (*)(void))job)();
}
WICK_ENTRY(work);
