// A log has a bound where the region has one. Elsewhere it turns into a copy when it fills up.
// RUN: wick explain --json --checkpoints=manual %s | FileCheck %s --check-prefix=BOUNDED
// RUN: wick verify --checkpoints=manual %s --require-complete
// BOUNDED: {{^}}  "log_bytes": {{[0-9][0-9]?}},

// RUN: wick explain --json --checkpoints=manual -DUNBOUNDED %s | FileCheck %s --check-prefix=COPY
// RUN: wick verify --checkpoints=manual -DUNBOUNDED %s --require-complete
// RUN: %exits 1 wick verify --checkpoints=manual -DUNBOUNDED --protect=resume %s
// COPY: {{^}}  "log_bytes": 7{{[0-9][0-9]}},

// It does so too where room for every entry would not fit the device.
// RUN: wick run --checkpoints=manual -DLARGE %s --power=at:30000,50000 --print='large[7999]' 2>&1 \
// RUN:   | FileCheck %s --check-prefix=LARGE
// LARGE: large[7999] = 7999

// The program's own memcpy logs, so copies that were given no room in the log must not go through it.
// RUN: wick run --checkpoints=manual -DOWN_COPY -O0 -fno-builtin %s

// A loop that fills a buffer has not surely written it in a region that starts halfway through.
// RUN: wick verify --checkpoints=manual -DFILL %s --require-complete
// RUN: %exits 1 wick verify --checkpoints=manual -DFILL --protect=resume %s
#include <wick.h>

WICK_NV int samples[300], buffer[8];
static volatile int steps = 50;
#ifdef LARGE
WICK_NV int large[8000];
#elif defined(OWN_COPY)
WICK_NV struct {
    int words[300];
} original = {{7}}, twin;

void *memcpy(void *to, const void *from, unsigned length)
{
    while (length--)
        ((char *)to)[length] = ((const char *)from)[length];
    return to;
}
#endif

int main(void)
{
#ifdef LARGE
    for (int i = 0; i < 8000; i++)
        large[i] += i;
#elif defined(OWN_COPY)
    twin = original;
    wick_checkpoint();
    memcpy(buffer + 1, buffer, 4);
    return twin.words[0] != 7;
#elif defined(FILL)
#pragma nounroll
    for (int i = 0; i < 8; i++) {
        wick_checkpoint();
        buffer[i] = i;
    }
    buffer[steps & 7] += 5;
#else
    for (int i = 0; i < steps; i++) {
        samples[i * 7 % 20] += i;
#ifndef UNBOUNDED
        wick_checkpoint();
#endif
    }
#endif
    return 0;
}
