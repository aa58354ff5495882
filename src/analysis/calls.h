/* What a call does, by what it calls. */
#ifndef WICK_ANALYSIS_CALLS_H
#define WICK_ANALYSIS_CALLS_H

#include "analysis/memory.h"

typedef enum {
    CALL_NONE,    /* no call at all */
    CALL_IGNORED, /* a hint to the optimiser */
    CALL_PURE,    /* its result depends on its arguments alone, and it touches none of the program's memory */
    CALL_COPY,
    CALL_FILL,
    CALL_START_ARGUMENTS,
    CALL_COPY_ARGUMENTS,
    CALL_NEXT,
    CALL_EXIT,
    CALL_CURRENT_TASK,
    CALL_SETJMP,
    CALL_LONGJMP,
    CALL_ASSEMBLY,
    CALL_FUNCTION, /* with bitcode or without, directly or through a pointer */
} CallKind;

CallKind call_kind(LLVMValueRef instruction);

/* The memory that an instruction names. Of a copy or a fill: operand 0 is written, operand 1 read. */
Reference reference_of(Program *program, Context *context, LLVMValueRef instruction, unsigned operand);

/* The va_list that an operand points at. */
Reference argument_list_of(Program *program, Context *context, LLVMValueRef instruction, unsigned operand);

/* Lets the globals that assembly text names escape, and adds to `changed` those that it does more with than
 * read. Tells whether it may name any, or calls. */
bool assembly_escape_names(Program *program, const char *text, size_t length, Value *changed);

/* The same for the assembly outside functions, which comes first. */
void assembly_read_module(Program *program);

#endif
