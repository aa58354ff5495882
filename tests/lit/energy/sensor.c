// clang-format off
// RUN: wick cc %s -o %t.elf
// DEFINE: %{run} = wick run %t.elf --committed

// With no time, each read takes a row, and the file starts again as a list does.
// RUN: printf '7\n8\n' > %t.list
// RUN: %{run} --input ADC12MEM0=@%t.list | FileCheck %s --check-prefix=LIST
// LIST: 7 8 7 waited 0

// With time, the value depends on when the read comes: at once, and then 100 ms apart.
// RUN: printf 'Log 4\n\nTime (ms);light;Temp (C)\n5000;1;20,5\n5050;2;21,5\n5090;3;22,5\n5150;4;-3,25\n5400;5;0\n' > %t.csv
// RUN: %{run} --input ADC12MEM0=@%t.csv:light | FileCheck %s --check-prefix=TIMED
// RUN: %{run} --input ADC12MEM0=@%t.csv:2 | FileCheck %s --check-prefix=TIMED
// TIMED: 1 3 4 waited 0
// RUN: %{run} --input ADC12MEM0=@%t.csv:light --input-time=none | FileCheck %s --check-prefix=ROWS
// ROWS: 1 2 3 waited 0
// RUN: %{run} --input temperature=@%t.csv:temp | FileCheck %s --check-prefix=FLOAT
// FLOAT: hundredths -325

// Time off counts: the first charge takes 45 uJ / 1 mW = 45 ms, and the start 10 ms.
// RUN: %{run} --input ADC12MEM0=@%t.csv:light --power=constant:1mW --capacitor=10uF --startup-time=10ms \
// RUN:   | FileCheck %s --check-prefix=LATE
// LATE: 2 4 4 waited 0

// A region that polls through many reboots is waiting, not stuck.
// RUN: printf 't_s,pin\n0,1\n60,0\n900,0\n' > %t.pin
// RUN: %{run} --input P1IN=@%t.pin --power=constant:20uW --capacitor=47uF | FileCheck %s --check-prefix=WAITS
// WAITS: waited 1

// RUN: printf 'time_ms,a\n0,1\n75,2\n' > %t.short
// RUN: %{run} --input ADC12MEM0=@%t.short --repeat | FileCheck %s --check-prefix=REPEAT
// REPEAT: 1 2 1 waited 0

// RUN: printf 'temp\n20,5\n21,25\n' > %t.commas
// RUN: %{run} --input temperature=@%t.commas:temp | FileCheck %s --check-prefix=COMMAS
// COMMAS: hundredths 2050

// What is not time, and not data: a humidity, a length of time that does not rise, and pandas' header and index.
// RUN: printf 'a,h,rise_time_ms\n7,50,3\n8,51,2\n7,52,4\n' | %{run} --input ADC12MEM0=@-:a | FileCheck %s --check-prefix=LIST
// RUN: printf ',0\n0,7\n1,8\n' | %{run} --input ADC12MEM0=@- | FileCheck %s --check-prefix=LIST
// RUN: printf 'min,max\n1,7\n2,8\n' | %{run} --input ADC12MEM0=@- 2>&1 | grep "column 'min' is taken as the time, in minutes"
// RUN: printf 'time_ms air temp\n0 1\n90 3\n150 4\n400 5\n' > %t.spaced
// RUN: env HOME=/ %{run} --input 'ADC12MEM0=@~%t.spaced:2' | FileCheck %s --check-prefix=TIMED

// RUN: printf 'time,a\n0,1\n1,2\n' > %t.unitless
// RUN: %exits 2 %{run} --input ADC12MEM0=@%t.short 2> %t.log
// RUN: %exits 2 %{run} --input ADC12MEM0=@%t.csv 2>> %t.log
// RUN: %exits 2 %{run} --input ADC12MEM0=@%t.csv:heat 2>> %t.log
// RUN: %exits 2 %{run} --input ADC12MEM0=@%t.csv:temp 2>> %t.log
// RUN: %exits 2 %{run} --input ADC12MEM0=@%t.unitless 2>> %t.log
// RUN: %exits 2 %{run} --input temperature=@%t.commas 2>> %t.log
// RUN: FileCheck %s --check-prefix=BAD < %t.log
// BAD:      short: error: the data ends after 150 ms, and the program reads it after 2{{..}} ms; --repeat
// BAD-NEXT: csv: error: add :COLUMN to the file's name, to choose among the columns 'light', 'Temp (C)'
// BAD-NEXT: csv: error: no column is called 'heat'
// BAD-NEXT: csv:4: error: 20.5 does not fit 'ADC12MEM0', which gives whole numbers of 16 bits
// BAD-NEXT: unitless: error: the unit of time in column 'time' is not known
// BAD-NEXT: commas: error: {{.*}} for one column with decimal commas
// RUN: %{run} --input ADC12MEM0=@%t.unitless --input-time=time,s | FileCheck %s --check-prefix=FLAG
// FLAG: 1 1 1 waited 0
// clang-format on
#include <msp430.h>
#include <stdio.h>
#include <wick.h>

WICK_NV unsigned reads;
WICK_RAW int waited;

WICK_INPUT float temperature(void)
{
    return P2IN;
}

WICK_TASK(sample);
WICK_TASK(finish);
WICK_ENTRY(sample);

WICK_TASK(sample)
{
    printf("%u ", ADC12MEM0);
    __delay_cycles(100000);
    if (++reads < 3)
        WICK_NEXT(sample);
    WICK_NEXT(finish);
}

WICK_TASK(finish)
{
    while (P1IN & 1)
        waited = 1;
    printf("waited %d, hundredths %d\n", waited, (int)(100 * temperature()));
}
