// What handlers and the boot function do to a program with checkpoints.
#include <msp430.h>
#include <wick.h>

WICK_NV volatile unsigned total, other;
static volatile unsigned steps = 3000;

#if defined(LOCAL) || defined(NESTED)
static void boot(void)
{
    TA0CCR0 = 700;
    TA0CCTL0 = CCIE;
    TA0CTL = TASSEL__SMCLK | MC__UP;
}
#endif

#if defined(LOCAL)
// A local that a handler fills stays on the stack, however large.
// RUN: wick run -DLOCAL -Wno-budget %s --power=every:20000 --print=total 2>&1 | FileCheck %s --check-prefix=LOCAL
// LOCAL: total = 180
static volatile unsigned *volatile destination, left;

__attribute__((interrupt(TIMER0_A0_VECTOR))) void tick(void)
{
    if (left)
        destination[left--] = 3;
}

int main(void)
{
    volatile unsigned samples[150];
    __enable_interrupt();
    for (int round = 0; round < 6; round++) {
        WICK_ATOMIC
        {
            destination = samples;
            for (left = 10; left;) {
            }
        }
        for (int i = 1; i <= 10; i++)
            total += samples[i];
    }
}
#elif defined(NESTED)
// A warning that interrupts a handler starts no atomic block.
// RUN: wick run -DNESTED --checkpoints=jit %s --power=random:5000..6000 --print=total 2>&1 \
// RUN:     | FileCheck %s --check-prefix=NESTED
// NESTED: total = 3000
static volatile unsigned ticks;

__attribute__((noinline)) static void count_slowly(void)
{
    for (int i = 0; i < 40; i++)
        ticks++;
}

__attribute__((interrupt(TIMER0_A0_VECTOR))) void tick(void)
{
    __enable_interrupt();
    count_slowly();
}

int main(void)
{
    for (unsigned i = 0; i < steps; i++)
        total++;
}
#elif defined(PAUSE)
// A warning never pauses an atomic block, which would go on with an old sample if the supply came back.
// RUN: wick run -DPAUSE --checkpoints=jit %s --power=every:9000 --print=total --print=saw_warning 2>&1 \
// RUN:     | FileCheck %s --check-prefix=PAUSE
// PAUSE-DAG: total = 10
// PAUSE-DAG: saw_warning = 1
WICK_RAW volatile int saw_warning;

static void boot(void) {}

int main(void)
{
    for (int round = 0; round < 10; round++) {
        WICK_ATOMIC
        {
            total++;
            for (int i = 0; i < 8; i++) {
                __delay_cycles(300);
                if (CECTL1 & CEOUT)
                    saw_warning = 1;
            }
        }
    }
}
#else
// A checkpoint may fall between the writing and the reading of what each boot resets.
// RUN: wick verify -Wno-sram-carry %s --require-complete
static volatile int mode;

static void boot(void)
{
    mode = 0;
}

int main(void)
{
    mode = 1;
    for (unsigned i = 0; i < steps; i++)
        __no_operation();
    if (mode)
        total = 1;
    else
        other = 2;
}
#endif
WICK_BOOT(boot);
