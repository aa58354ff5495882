// RUN: %S/Inputs/check %s
#include <setjmp.h>

#include "Inputs/cases.h"

WICK_NV int marks[8], flag, other;

CASE(loop_with_break)
{
    for (int i = 0; i < 3; i++) {
        if (SENSOR)
            break;
        marks[i] = 1;
    }
    DONE;
}

CASE(switch_falls_through)
{
    switch (SENSOR) {
    case 0: marks[4] = 2; /* fall through */
    case 1: marks[5] = 2; break;
    case 3: marks[6] = 2; break;
    default: break;
    }
    DONE;
}

/* Two ways into one cycle. */
CASE(goto_into_loop)
{
    int left = 2 + one;
    if (one)
        goto inside;
again:
    marks[left]++;
inside:
    marks[left - 1] += 2;
    if (--left)
        goto again;
    DONE;
}

CASE(computed_goto)
{
    static const void *const ways[] = {&&skip, &&skip, &&skip, &&write};
    goto *ways[SENSOR];
write:
    flag = 3;
skip:
    DONE;
}

HELPER int descend(int *level, int depth)
{
    int below = depth ? descend(level + 1, depth - 1) : 1;
    return *level += below;
}

CASE(recursion)
{
    descend(marks, 2 + one);
    DONE;
}

static void set_flag(void)
{
    flag = 4;
}

static void set_other(void)
{
    other = 4;
}

WICK_NV void (*actions[4])(void) = {set_flag, set_flag, set_other, set_other};

CASE(function_pointer)
{
    actions[SENSOR]();
    DONE;
}

HELPER void for_each(int *items, int count, void (*visit)(int *))
{
    while (count--)
        visit(items++);
}

static void triple(int *item)
{
    *item = *item * 3 + 1;
}

CASE(callback)
{
    for_each(marks, 1 + one, triple);
    DONE;
}

WICK_TASK(arrive)
{
    DONE;
}

WICK_NV wick_task_t destination = arrive;

CASE(computed_transition)
{
    a += 2;
    WICK_NEXT(destination);
}

HELPER void leave_if(int condition)
{
    if (condition)
        WICK_NEXT(arrive);
}

CASE(transition_in_helper)
{
    leave_if(SENSOR);
    flag = 5;
    DONE;
}

/* The same helper as `callback` uses, on data that needs nothing here, and on data that does. */
CASE(helper_with_other_needs)
{
    int local[2] = {1, 2};
    for_each(local, 2, triple);
    for_each(&other, 1, triple);
    flag = local[one];
    DONE;
}

static jmp_buf escape;

HELPER void jump_if(int condition)
{
    if (condition)
        longjmp(escape, 1);
}

CASE(longjmp_in_one_task)
{
    if (!setjmp(escape)) {
        jump_if(SENSOR);
        other = 6;
    }
    DONE;
}

HELPER int unwind(int depth)
{
    jmp_buf own;
    if (setjmp(own))
        return depth;
    if (depth)
        a += unwind(depth - 1) + 1;
    longjmp(own, 1);
}

/* Each longjmp follows its own setjmp, though not every setjmp. */
CASE(several_jump_buffers)
{
    static jmp_buf second;
    if (!setjmp(escape))
        jump_if(one);
    if (!setjmp(second))
        longjmp(second, 1);
    unwind(one);
    DONE;
}

HELPER void stop_if(int condition)
{
    if (condition)
        exit(0);
}

CASE(exit_in_helper)
{
    stop_if(SENSOR);
    flag = 7;
    DONE;
}

WICK_TASK(after_event)
{
    DONE;
}

static void count_event(void)
{
    a++;
}

WICK_NV struct {
    const char *name;
    wick_task_t task;
    void (*hook)(void);
} events[2] = {{"first", after_event, count_event}, {"second", after_event, count_event}};

// After the move, the analysis no longer tells the fields apart.
CASE(tasks_among_other_pointers)
{
    memmove(events, events + 1, (size_t)one * sizeof *events);
    events[0].hook();
    WICK_NEXT(events[0].task);
}

RUN(tasks_among_other_pointers, loop_with_break, switch_falls_through, goto_into_loop, computed_goto,
    recursion, function_pointer, callback, computed_transition, transition_in_helper, helper_with_other_needs,
    longjmp_in_one_task, several_jump_buffers, exit_in_helper);
