// Rubbish from the stack may reach persistent memory: as padding, or as members that were never set.
// RUN: wick verify %s --protect=resume --require-complete
// RUN: wick verify %s --protect=resume --require-complete -O0
// RUN: %exits 1 wick verify %s --protect=resume -DFLEXIBLE | FileCheck %s
// CHECK: packet.bytes[0] is 3; continuous power gives 2
#include <wick.h>

typedef struct {
    char tag;
    long value;
    unsigned flags : 3;
    int samples[4];
} Record;

WICK_NV Record record;

// Its first element lies where there would be padding.
WICK_NV struct {
    int length;
    char kind, bytes[];
} packet = {2, 'p', {1, 2}};

__attribute__((noinline)) void fill(volatile Record *into)
{
    into->tag = 'a';
    into->value = 7;
    into->flags = 5;
    into->samples[0] = 1;
}

WICK_TASK(store)
{
    Record local;
    fill(&local);
    record = local;
#ifdef FLEXIBLE
    packet.bytes[0]++;
#endif
}

WICK_TASK(litter)
{
    volatile char rubbish[40];
    for (unsigned i = 0; i < sizeof rubbish; i++)
        rubbish[i] = (char)(i + 1);
    WICK_NEXT(store);
}

WICK_ENTRY(litter);
