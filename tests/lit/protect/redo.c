// The redo log, for tasks and for manual checkpoints.
// RUN: wick explain --log=redo --json %s | FileCheck %s
// RUN: for flags in -O2 -O0 -DIDLE "-DMAIN --checkpoints=manual" "-DMAIN -DIDLE --checkpoints=manual"; do \
// RUN:   wick verify --log=redo --require-complete --input ADC12MEM0=0,1 $flags %s > %t || exit 1; done
// RUN: %exits 1 wick verify --log=redo --protect=resume %s
// RUN: %exits 1 wick verify --log=redo --protect=resume -DMAIN --checkpoints=manual %s
//
// Reads see what was written aside, and the last commit applies it.
// RUN: for flags in -O2 -DIDLE "-DMAIN --checkpoints=manual" "-DMAIN -DIDLE --checkpoints=manual"; do \
// RUN:   wick run --log=redo --input ADC12MEM0=0 --print count --print 'table[3]' --print wide $flags %s 2>&1 \
// RUN:   | FileCheck --check-prefix=END %s || exit 1; done
//
// Until the commit the variable itself is as it was.
// RUN: wick run --log=redo -DPEEK --input ADC12MEM0=0 %s
// RUN: %exits 1 wick run --log=undo -DPEEK --input ADC12MEM0=0 %s
//
// RUN: wick verify --log=redo -DOPAQUE --input ADC12MEM0=0,1 %s > %t 2>&1 && cat %t | FileCheck --check-prefix=OPAQUE %s
// RUN: %exits 1 wick cc --log=redo -DMAIN %s -o %t.elf 2>&1 | FileCheck --check-prefix=AUTO %s
// AUTO: error: --log=redo is for tasks and --checkpoints=manual
//
// A boot that gives up must not end the program for the boots after it.
// RUN: wick cc --log=redo -DIDLE -DGIVES_UP -O0 --dump protected %s -o %t.elf 2>&1 \
// RUN:   | FileCheck --check-prefix=BOOT --implicit-check-not=__wick_commit_idle %s
//
// The other hazards of C:
// RUN: for group in pointers control library; do \
// RUN:   wick verify --log=redo -w --require-complete --input ADC12MEM0=0,3 %S/../constructs/$group.c > %t || exit 1; done
#include <msp430.h>
#include <stdlib.h>
#include <wick.h>

// CHECK: "name": "count"
// CHECK: "method": "private"
// CHECK: "name": "table"
// CHECK: "method": "buffer"
WICK_NV int count, where = 3, table[200], seen;
WICK_NV long wide = 0xffff;

static __attribute__((noinline)) void add(int *to, int amount)
{
    *to += amount;
}

static inline __attribute__((always_inline)) void work(void)
{
    add(&table[where], 1);
    add(&table[where], table[3]);
    wide += table[3];
    if (ADC12MEM0)
        seen = 1;
    count++;
#ifdef OPAQUE
    // OPAQUE: redo.c:[[@LINE+1]]:{{.*}} warning: --log=redo cannot redirect this access to 'count' by DMA or by code without bitcode
    __asm__ volatile("inc %0" : "+m"(count));
#endif
#ifdef PEEK
    // The persistent section holds no 1 unless `count` does.
    extern const volatile int __wick_nv_start[], __wick_nv_end[];
    __asm__ volatile("" ::: "memory");
    int ones = 0;
    for (const volatile int *word = __wick_nv_start; word < __wick_nv_end; word++)
        ones += *word == 1;
    exit(ones);
#endif
}

static inline void end(void)
{
#ifdef IDLE
    for (;;) {
#ifdef MAIN
        __no_operation();
#endif
    }
#endif
}

// END-DAG: count = 3
// END-DAG: table[3] = 14
// END-DAG: wide = 65557
#ifdef MAIN
int main(void)
{
    for (work(); count < 3; work())
        wick_checkpoint();
    end();
    return 0;
}
#else
WICK_TASK(step)
{
    work();
    if (count < 3)
        WICK_NEXT(step);
    end();
}
WICK_ENTRY(step);
#endif

#ifdef GIVES_UP
// BOOT: warning: --log=redo cannot commit at an endless loop that the boot function also runs
static void boot(void)
{
    if (P1IN)
        end();
}
WICK_BOOT(boot);
#endif
