// Counted loops that follow each other with no block between them do not add up to one charge.
// RUN: wick run -Werror %s --power=every:20000 --print=total 2>&1 | FileCheck %s
// CHECK: total = 80
#include <wick.h>

WICK_NV unsigned rows[8][400], total;

#define WALK(row) _Pragma("nounroll") for (int i = 0; i < 28; i++) rows[row][i * 8] += i

__attribute__((noinline)) static void walk_all(void)
{
    WALK(0);
    WALK(1);
    WALK(2);
    WALK(3);
    WALK(4);
    WALK(5);
    WALK(6);
    WALK(7);
    WALK(3);
}

int main(void)
{
    for (int round = 0; round < 20; round++)
        walk_all();
    total = rows[3][16];
}
