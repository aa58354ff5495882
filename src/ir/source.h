/* From IR back to the source, through debug information. */
#ifndef WICK_IR_SOURCE_H
#define WICK_IR_SOURCE_H

#include "ir/ir.h"
#include "support/diag.h"

/* Where a global or function is defined. For an instruction, the innermost line that is the user's:
 * code inlined from the library gives the call. */
SourceLocation source_place(Arena *arena, LLVMValueRef value);

bool source_is_library(SourceLocation place);

/* Also if it was inlined into the user's code. */
bool source_is_from_library(Arena *arena, LLVMValueRef instruction);

/* The name in the source, which linking and optimisation may have changed in the IR. */
const char *source_name(Arena *arena, LLVMValueRef global);

#endif
