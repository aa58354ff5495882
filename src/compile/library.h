/* Fits the device's libraries to the one program that they are linked with. */
#ifndef WICK_COMPILE_LIBRARY_H
#define WICK_COMPILE_LIBRARY_H

#include "ir/edit.h"

/* Keeps the globals that only the hardware or a programmer may read: interrupt vectors, information memory
 * and persistent data. Must come before anything drops unused globals. */
void library_keep_placed_globals(Editor *editor);

/* Runs before optimisation. */
void library_prepare(Editor *editor);

/* Runs after optimisation. Where the back end would call a function of the program for an operation, such as
 * sqrtf or abort, this makes the call, so that the analysis sees what it writes. */
void library_reveal_calls(Editor *editor);

#endif
