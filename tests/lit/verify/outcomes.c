// Besides variables: output, the next region, the exit code and faults. Each variable here ends right.
// P4IN picks the case.
// RUN: wick cc %s --protect=resume -o %t
// RUN: for case in 0 1 2 3 4 5 6; do %replay %t --max-attempt=10000 --input P4IN=$case; done | FileCheck %s
// CHECK:      visit: 1 failures: console 'again\n'
// CHECK-NEXT: visit: 1 failures: end "goes on to 'other'"
// CHECK-NEXT: visit: 1 failures: end 'ends the program with exit code 1'
// CHECK-NEXT: visit: 1 failures: fault
// CHECK-NEXT: visit: 0 failures: fault
// CHECK-NEXT: visit: 1 failures: end 'does not end'
// CHECK-NEXT: visit: 1 failures: end 'stops for good'

// A sleep that only a power failure ends is no end of a region that can commit.
// RUN: wick verify %t --input P4IN=7 --input P3IN=0,1 --require-complete
#include <msp430.h>
#include <stdio.h>
#include <stdlib.h>
#include <wick.h>

WICK_NV volatile int visited, passed;
int *volatile nowhere = (int *)0x3000;

WICK_TASK(other) {}

WICK_TASK(visit)
{
    int was = visited;
    visited = 1;
    int kind = P4IN;
    if (kind == 0)
        puts(was ? "again" : "first");
    if (kind == 1 && was)
        WICK_NEXT(other);
    if (kind == 2)
        exit(was);
    if (kind == (was ? 3 : 4))
        *nowhere = 1;
    while (kind == 5 && was)
        P1OUT ^= 1;
    if (kind == 6 ? was : kind == 7 && P3IN)
        LPM4;
    passed = kind == 7;
}

WICK_ENTRY(visit);
