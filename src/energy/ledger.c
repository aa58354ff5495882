#include "energy/ledger.h"

#include <math.h>
#include <string.h>

enum { LONGEST_PROBE = 5000000 };

static size_t index_of(Ledger *ledger, uint32_t address)
{
    uint64_t key = (uint64_t)address + 1;
    size_t index = map_get(&ledger->index_of_address, key);
    if (index == NO_INDEX) {
        index = ledger->regions.count;
        VEC_PUSH(ledger->meter->arena, &ledger->regions, (RegionAccount){.address = address});
        map_put(ledger->meter->arena, &ledger->index_of_address, key, index);
    }
    return index;
}

typedef struct {
    size_t index;
    RegionAccount *region; /* until the next index_of */
    uint64_t cycles;
    double coulombs;
} Stretch;

static Stretch book(Ledger *ledger, const Run *run)
{
    Meter *meter = ledger->meter;
    meter_settle(meter, run->machine);
    size_t index = index_of(ledger, run->region);
    Stretch stretch = {.index = index,
                       .region = &ledger->regions.items[index],
                       .cycles = run->machine->state.count.cycles - ledger->cycles,
                       .coulombs = meter->coulombs - ledger->coulombs};
    stretch.region->joules += meter->joules - ledger->joules;
    ledger->cycles += stretch.cycles;
    ledger->coulombs = meter->coulombs;
    ledger->joules = meter->joules;
    return stretch;
}

static void mark(const Ledger *ledger, Span moment)
{
    moment.time = meter_seconds(ledger->meter);
    moment.voltage = meter_voltage(ledger->meter);
    timeline_add(ledger->meter->timeline, moment);
}

static double startup_charge(const Load *load)
{
    return load_startup_current(load) * load->startup_time;
}

/* The worst boot follows a cut just before the commit, when there is most to roll back. A run may never see
 * one, so it is tried on a copy of the machine. It lasts until the region is as armed as its opening commit
 * left it. Gives coulombs, or 0 if the copy did not get there, as when it waits for an input. */
static double probe_boot(Ledger *ledger, const Run *run)
{
    const Image *image = run->machine->image;
    const Load *load = &ledger->meter->load;
    if (!ledger->probe)
        ledger->probe = machine_new(ledger->meter->arena, image);
    Machine *probe = ledger->probe;
    machine_copy(probe, run->machine);
    uint16_t uncommitted = probe->state.replaced_descriptor;
    machine_poke(probe, image->state_word, (uint8_t[]){(uint8_t)uncommitted, (uint8_t)(uncommitted >> 8)}, 2);
    machine_cut_power(probe, run->settings.seed);
    probe->limits = NO_LIMITS;
    probe->limits.time = probe->state.count.time + LONGEST_PROBE;

    double coulombs = startup_charge(load);
    while (probe->state.count.time < probe->limits.time) {
        double per_cycle = load_current(load, probe) / machine_clock_hz(probe);
        uint64_t before = probe->state.count.time;
        unsigned events = machine_run(probe, EVENT_RESUME | EVENT_POWER_MODE | EVENT_COMMIT);
        if (events & (EVENT_HALT | EVENT_FAULT | EVENT_COMMIT))
            return 0;
        coulombs += per_cycle * (double)(probe->state.count.time - before);
        if (probe->state.phase != PHASE_RUNNING)
            continue;
        bool armed =
            !ledger->armed_descriptor || machine_word(probe, image->state_word) == ledger->armed_descriptor;
        if (armed && !probe->state.just_resumed)
            return coulombs;
        probe->limits.instructions = probe->state.count.instructions + 1;
    }
    return 0;
}

static void on_boot(void *context, const Run *run)
{
    Ledger *ledger = context;
    (void)run;
    ledger->booting = ledger->open = true;
    ledger->armed_descriptor = 0;
}

static void on_resume(void *context, const Run *run)
{
    Ledger *ledger = context;
    Stretch boot = book(ledger, run);
    boot.region->boot_cycles += boot.cycles;
    boot.region->boot_charge = fmax(boot.region->boot_charge, boot.coulombs);
    ledger->booting = false;
}

static void keep_attempt(const Stretch *attempt)
{
    RegionAccount *region = attempt->region;
    region->kept_cycles += attempt->cycles;
    if (attempt->cycles > region->longest_cycles)
        region->longest_cycles = attempt->cycles;
    region->attempt_charge = fmax(region->attempt_charge, attempt->coulombs);
}

static void count_successor(Ledger *ledger, size_t from, uint32_t address)
{
    size_t to = index_of(ledger, address);
    RegionAccount *region = &ledger->regions.items[from];
    VEC_EACH (successor, &region->successors) {
        if (successor->region == to) {
            successor->count++;
            return;
        }
    }
    VEC_PUSH(ledger->meter->arena, &region->successors, (Successor){to, 1});
}

static void on_commit(void *context, const Run *run)
{
    Ledger *ledger = context;
    const Machine *machine = run->machine;
    Stretch attempt = book(ledger, run);
    RegionAccount *region = attempt.region;
    keep_attempt(&attempt);
    region->commits++;
    /* A probe costs a boot, so only attempts that set a record get one, and a thinning sample of the others.
     */
    if (attempt.coulombs > 1.01 * region->probed_attempt_charge ||
        !(region->commits & (region->commits - 1))) {
        region->probed_attempt_charge = region->attempt_charge;
        region->boot_charge = fmax(region->boot_charge, probe_boot(ledger, run));
    }
    mark(ledger, (Span){.commits = 1, .region = attempt.index});

    uint16_t descriptor = machine_word(machine, machine->image->state_word);
    ledger->armed_descriptor =
        machine_word(machine, descriptor + DESCRIPTOR_KIND) == KIND_ARMED ? descriptor : 0;
    ledger->booting = false;
    if (descriptor != machine->image->done)
        count_successor(ledger, attempt.index, machine_region(machine));
}

static bool has_ended(const Run *run)
{
    return run->region && run->region == run->machine->image->halt;
}

static void on_cut(void *context, const Run *run)
{
    Ledger *ledger = context;
    ledger->open = false;
    if (has_ended(run))
        return;
    Stretch lost = book(ledger, run);
    *(ledger->booting ? &lost.region->boot_cycles : &lost.region->lost_cycles) += lost.cycles;

    lost.region->cuts++;
    mark(ledger, (Span){.cuts = 1, .region = lost.index});
}

RunObserver ledger_observer(Ledger *ledger)
{
    return (RunObserver){
        .context = ledger, .boot = on_boot, .resume = on_resume, .commit = on_commit, .cut = on_cut};
}

/* The run has measured the stuck region on steady power, as cycles from a boot. */
static void note_stuck_region(Ledger *ledger, const Run *run)
{
    const Meter *meter = ledger->meter;
    size_t index = index_of(ledger, run->region);
    RegionAccount *region = &ledger->regions.items[index];
    double per_cycle = load_active_current(&meter->load, meter->clock_hz) / meter->clock_hz;
    double needed = startup_charge(&meter->load) + per_cycle * (double)run->cycles_needed;
    region->attempt_charge = fmax(region->attempt_charge, needed - region->boot_charge);
}

void ledger_close(Ledger *ledger, const Run *run)
{
    meter_settle(ledger->meter, run->machine);
    if (run->status == RUN_NO_PROGRESS && run->cycles_needed)
        note_stuck_region(ledger, run);
    if (!ledger->open || has_ended(run))
        return;
    Stretch last = book(ledger, run);
    if (run->status == RUN_FINISHED)
        keep_attempt(&last);
    else
        *(ledger->booting ? &last.region->boot_cycles : &last.region->kept_cycles) += last.cycles;
}

double ledger_capacitor_for(const Ledger *ledger, const RegionAccount *region)
{
    const Capacitor *capacitor = &ledger->meter->capacitor;
    if (region->attempt_charge == 0)
        return 0;
    return (region->boot_charge + region->attempt_charge) / (capacitor->turn_on - capacitor->brown_out);
}

const RegionAccount *ledger_hungriest(const Ledger *ledger, const Run *run)
{
    const char *mode = json_string_value(json_object_get(run->machine->image->info, "mode"));
    if (mode && strcmp(mode, "jit") == 0)
        return NULL;
    const RegionAccount *hungriest = NULL;
    VEC_EACH (region, &ledger->regions)
        if (ledger_capacitor_for(ledger, region) > (hungriest ? ledger_capacitor_for(ledger, hungriest) : 0))
            hungriest = region;
    return hungriest;
}
