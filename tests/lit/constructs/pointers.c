// RUN: %S/Inputs/check %s
#include <stdarg.h>

#include "Inputs/cases.h"

WICK_NV struct node {
    int value;
    struct node *next;
} tail = {5, NULL}, head = {4, &tail}, *list = &head;

CASE(stored_pointers)
{
    for (struct node *node = list; node; node = node->next)
        node->value *= 3;
    DONE;
}

WICK_NV uintptr_t key = 0x5a5a;

HELPER uintptr_t scramble(uintptr_t number)
{
    return number ^ key;
}

CASE(through_an_integer)
{
    ++*(int *)scramble(scramble((uintptr_t)&a));
    DONE;
}

typedef union {
    int *pointer;
    unsigned char bytes[2];
} Pun;

HELPER void copy_bytes(Pun *to, const Pun *from)
{
    for (int i = 0; i <= one; i++)
        to->bytes[i] = from->bytes[i];
}

CASE(through_a_union)
{
    Pun from = {&b}, to;
    copy_bytes(&to, &from);
    *to.pointer += 2;
    DONE;
}

HELPER void bump_all(int count, ...)
{
    va_list arguments;
    va_start(arguments, count);
    while (count--)
        ++*va_arg(arguments, int *);
    va_end(arguments);
}

CASE(through_an_ellipsis)
{
    bump_all(2, &a, &b);
    DONE;
}

WICK_NV long wide = 0x01020304;

CASE(single_byte)
{
    ((char *)&wide)[SENSOR] = 9;
    DONE;
}

WICK_NV struct {
    unsigned low : 3, middle : 7, high : 12;
} bits;

CASE(bit_fields)
{
    bits.middle += 5;
    if (SENSOR)
        bits.high = 77;
    DONE;
}

WICK_NV struct __attribute__((packed)) {
    char tag;
    long total;
} packed[40];

CASE(packed_structure)
{
    packed[one * 2].total += 0x10101;
    DONE;
}

typedef struct {
    int *target;
    long amounts[3];
} Order;

WICK_NV Order order = {&b, {1, 2, 3}};

HELPER Order carry_out(Order given)
{
    *given.target += (int)given.amounts[one]++;
    return given;
}

CASE(structure_by_value)
{
    order = carry_out(order);
    DONE;
}

WICK_NV int length = 40, large[600];

HELPER void add_indices(int *numbers, int count)
{
#pragma nounroll
    for (int i = 0; i < count; i++)
        numbers[i] += i;
}

// The helper's stores to the stack fill the log too.
CASE(array_of_variable_length)
{
    int local[length];
    memset(local, 0, sizeof local);
    add_indices(large + (one & 255), 3);
    add_indices(local, length);
    add_indices(large + (one & 255), 3);
    a = local[3];
    DONE;
}

WICK_NV char hashed[8];

HELPER void hash_own_address(void)
{
    char local;
    hashed[(uintptr_t)&local / 2 % 8] = 1;
}

CASE(stack_moved_by_an_input)
{
    volatile int local[1 + SENSOR];
    local[0] = 1;
    hash_own_address();
    DONE;
}

WICK_NV int clamped[4] = {1, 1, 1, 1}, origin, distant = 1;
WICK_NV volatile uintptr_t distance;

static void double_at(uintptr_t address)
{
    __asm__ volatile("add 0(%0), 0(%0)" : : "r"(address) : "memory");
}

CASE(clamped_and_relative_addresses)
{
    uintptr_t wanted = (uintptr_t)&clamped[one], last = (uintptr_t)&clamped[3];
    double_at(wanted < last ? wanted : last);
    distance = (uintptr_t)&distant - (uintptr_t)&origin;
    double_at((uintptr_t)&origin + distance);
    DONE;
}

WICK_NV int huge[17000];

CASE(offset_too_large_for_an_int)
{
    huge[16383 + (one & 1)]++;
    DONE;
}

RUN(array_of_variable_length, stack_moved_by_an_input, clamped_and_relative_addresses,
    offset_too_large_for_an_int, stored_pointers, through_an_integer, through_a_union, through_an_ellipsis,
    single_byte, bit_fields, packed_structure, structure_by_value);
