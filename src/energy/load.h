/* The current that the device draws. docs/energy.md names the data sheet's tables. */
#ifndef WICK_ENERGY_LOAD_H
#define WICK_ENERGY_LOAD_H

#include "sim/machine.h"

/* In SI units. */
typedef struct {
    double active, sleep; /* negative to follow the data sheet, by clock and low-power mode */
    double board;         /* on top of all the others */
    double startup_current, startup_time;
} Load;

#define DATA_SHEET_LOAD ((Load){.active = -1, .sleep = -1, .startup_current = 75e-6, .startup_time = 1e-3})

double load_active_current(const Load *load, double clock_hz);

/* In the machine's present power mode. */
double load_current(const Load *load, const Machine *machine);

static inline double load_startup_current(const Load *load)
{
    return load->startup_current + load->board;
}

static inline double load_startup_charge(const Load *load)
{
    return load_startup_current(load) * load->startup_time;
}

#endif
