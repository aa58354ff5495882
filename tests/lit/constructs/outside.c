// What the analysis cannot see into.
// RUN: %S/Inputs/check %s %S/Inputs/native.s
#include <setjmp.h>

#include "Inputs/cases.h"

void native_double(int *number), native_count(void), native_apply(void (*function)(void));
void native_use_aliases(void), native_throw(jmp_buf to);

WICK_NV int named_by_native, named_by_assembly, flag, buffer[3] = {1, 2, 3};

CASE(assembly_operand)
{
    __asm__ volatile("inc %0" : "+m"(a));
    DONE;
}

CASE(assembly_name)
{
    __asm__ volatile("inc &named_by_assembly" ::: "memory");
    DONE;
}

CASE(assembly_input)
{
    int sample;
    __asm__ volatile("mov &0x860, %0" : "=r"(sample));
    if (sample)
        flag = 1;
    DONE;
}

CASE(address_given_to_machine_code)
{
    native_double(&b);
    DONE;
}

WICK_NV int pool[4] = {1, 1, 1, 1};

CASE(rounded_address)
{
    native_double((int *)(((uintptr_t)pool + 3) / 4 * 4));
    DONE;
}

WICK_NV int scrambled;

CASE(scrambled_address)
{
    uintptr_t code = (uintptr_t)&scrambled ^ (unsigned)one;
    __asm__ volatile("xor #1, %0\n inc 0(%0)" : "+r"(code) : : "memory");
    DONE;
}

WICK_NV int aliased, aliased_for_assembly, alias_calls;

void count_call(void)
{
    alias_calls++;
}

extern int variable_alias __attribute__((alias("aliased")));
extern int assembly_alias __attribute__((alias("aliased_for_assembly")));
void function_alias(void) __attribute__((weak, alias("count_call")));

CASE(aliases)
{
    native_use_aliases();
    __asm__ volatile("inc &assembly_alias" ::: "memory");
    DONE;
}

WICK_NV int given_to_naked, after_naked;

static __attribute__((naked)) void increment(int *number)
{
    __asm__("inc 0(r12)\n ret");
}

CASE(naked_function)
{
    increment(&given_to_naked);
    after_naked++;
    DONE;
}

WICK_NV int commands_run;

static void command(void)
{
    commands_run++;
}

__attribute__((section("commands"), used)) static void (*const listed)(void) = command;
extern void (*const __start_commands[])(void), (*const __stop_commands[])(void);

CASE(table_from_the_linker)
{
    for (void (*const *entry)(void) = __start_commands; entry < __stop_commands; entry++)
        (*entry)();
    DONE;
}

CASE(name_known_to_machine_code)
{
    native_count();
    DONE;
}

static void add_to_flag(void)
{
    flag += 10;
}

CASE(callback_from_machine_code)
{
    native_apply(add_to_flag);
    DONE;
}

WICK_NV int tries[40];

CASE(longjmp_in_machine_code)
{
    jmp_buf again;
    volatile int passes = 0;
    setjmp(again);
    tries[one]++;
    if (!passes++)
        native_throw(again);
    DONE;
}

CASE(dma)
{
    DMA0SA = (uintptr_t)&buffer[1];
    DMA0DA = (uintptr_t)&buffer[0];
    DMA0SZ = 2;
    DMA0CTL = DMADT_1 | DMASRCINCR_3 | DMADSTINCR_3 | DMAEN;
    DMA0CTL |= DMAREQ;
    DONE;
}

static volatile unsigned sampled, ticks;
WICK_NV int was_high;

__attribute__((interrupt(TIMER0_A0_VECTOR))) void on_tick(void)
{
    sampled = SENSOR;
    ticks++;
    TA0CTL = 0;
}

CASE(written_by_a_handler)
{
    sampled = ticks = 0;
    TA0CCR0 = 20;
    TA0CCTL0 = CCIE;
    TA0CTL = TASSEL_2 | MC_1 | TACLR;
    __enable_interrupt();
    while (!ticks) {
    }
    if (sampled)
        was_high = 1;
    DONE;
}

WICK_NV int was_answered;

WICK_INPUT int ask(void)
{
    return SENSOR;
}

CASE(input_function)
{
    if (ask())
        was_answered = 1;
    DONE;
}

RUN(assembly_operand, assembly_name, assembly_input, address_given_to_machine_code, rounded_address,
    scrambled_address, aliases, naked_function, table_from_the_linker, name_known_to_machine_code,
    callback_from_machine_code, longjmp_in_machine_code, dma, written_by_a_handler, input_function);
