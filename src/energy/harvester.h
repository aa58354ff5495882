/* The power that reaches the capacitor: constant, or step by step from a trace that is read as time passes.
 */
#ifndef WICK_ENERGY_HARVESTER_H
#define WICK_ENERGY_HARVESTER_H

#include "table/series.h"

/* What the flags say about a trace. Zeroed members leave it to the file. */
typedef struct {
    const char *time_column, *value_column;
    Unit time_unit, value_unit;
    double load; /* ohms, for a trace of voltage or current */
    char decimal_mark;
    DateOrder date_order;
    bool repeat;
} TraceFormat;

typedef struct {
    double power;     /* watts, now */
    double remaining; /* seconds for which that holds; infinite if it is constant */
    double peak;      /* watts */

    /* Of a trace. `series.table` is null without one. */
    Series series;
    Unit unit;
    double load, duration, energy;
    bool repeat;
} Harvester;

Harvester harvester_constant(double watts);

/* Reads the whole trace once, so that a bad row is reported before the run starts. */
bool harvester_open(Arena *arena, Harvester *harvester, const char *path, const TraceFormat *format);
void harvester_close(Harvester *harvester);

/* Moves to the next step if `remaining` has run out. False once the trace has ended. */
bool harvester_ready(Harvester *harvester);

#endif
