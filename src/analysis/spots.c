#include "analysis/spots.h"

#include "analysis/formulas.h"

enum { LONGEST_ACCESS = 256 };

typedef struct {
    Formula address;
    UnknownList unknowns;
    int64_t length;  /* 0 for an access that is not followed */
    IndexList spots; /* none if no other access has its base */
} Use;

typedef struct {
    const Dataflow *dataflow;
    const Flow *flow;
    Use *uses; /* by access */
    size_t count;
    /* By node: the spots that mean other bytes from its start on, and those that it then writes. */
    BitSet *moved, *written;
} Spots;

static int64_t followed_length(const Access *access)
{
    bool is_in_variable = false;
    VEC_EACH (place, &access->places)
        is_in_variable |= place->object->kind == OBJECT_NV || place->object->kind == OBJECT_SRAM;
    if (!is_in_variable || !access->pointer || access->kind == ACCESS_FILLED || access_is_one_range(access) ||
        (access->length && !span_is_exact(access->lengths)) || access->lengths.high > LONGEST_ACCESS)
        return 0;
    /* The back end drops a store of no value in particular. */
    bool is_sure = access->length || (LLVMIsAStoreInst(access->instruction) &&
                                      !LLVMIsUndef(LLVMGetOperand(access->instruction, 0)));
    return access->kind == ACCESS_READ || is_sure ? access->lengths.high : 0;
}

static void number_spots(Spots *spots)
{
    Arena *arena = spots->dataflow->arena;
    const AccessList *accesses = &spots->flow->accesses;
    Formulas formulas = formulas_open(spots->dataflow);
    for (size_t i = 0; i < accesses->count; i++) {
        Use *use = &spots->uses[i];
        use->length = followed_length(&accesses->items[i]);
        if (use->length)
            use->address = formula_of_address(&formulas, &accesses->items[i], &use->unknowns);
    }
    size_t *users = ARENA_ARRAY(arena, size_t, formulas.count);
    for (const Use *use = spots->uses; use < spots->uses + accesses->count; use++)
        if (use->length)
            users[use->address.base]++;
    Map spot_of_byte = {0};
    for (Use *use = spots->uses; use < spots->uses + accesses->count; use++) {
        for (int64_t byte = 0; byte < use->length && users[use->address.base] > 1; byte++) {
            uint64_t key =
                ((uint64_t)use->address.base + 1) << POINTER_BITS | (uint16_t)(use->address.offset + byte);
            if (map_get(&spot_of_byte, key) == NO_INDEX)
                map_put(arena, &spot_of_byte, key, spots->count++);
            VEC_PUSH(arena, &use->spots, map_get(&spot_of_byte, key));
        }
    }
}

static BitSet *new_sets(const Spots *spots, bool are_full)
{
    BitSet *sets = ARENA_ARRAY(spots->dataflow->arena, BitSet, spots->flow->nodes.count);
    for (size_t node = 0; node < spots->flow->nodes.count; node++) {
        sets[node] = bitset_new(spots->dataflow->arena, spots->count);
        if (are_full)
            bitset_fill(sets[node]);
    }
    return sets;
}

static void add_spots(BitSet set, const Use *use)
{
    VEC_EACH (spot, &use->spots)
        bitset_add(set, *spot);
}

static bool has_spots(BitSet set, const Use *use)
{
    VEC_EACH (spot, &use->spots)
        if (!bitset_has(set, *spot))
            return false;
    return use->spots.count;
}

/* An unknown changes where it is set, and where recursion returns to an older value of it. */
static void note_moves(const Spots *spots, const Use *use, Unknown unknown)
{
    const Context *context = unknown.context;
    LLVMValueRef setter =
        LLVMIsAInstruction(unknown.value) ? unknown.value : ir_first_instruction(context->cfg->function);
    add_spots(spots->moved[flow_node_of(spots->flow, context, setter)], use);
    if (!context_is_shared(context))
        return;
    VEC_EACH (site, &context->callers) {
        LLVMValueRef next = LLVMGetNextInstruction((*site)->instruction);
        if (next)
            add_spots(spots->moved[flow_node_of(spots->flow, (*site)->caller, next)], use);
    }
}

static void find_effects(Spots *spots)
{
    const Flow *flow = spots->flow;
    spots->moved = new_sets(spots, false);
    spots->written = new_sets(spots, false);
    VEC_EACH (access, &flow->accesses) {
        const Use *use = &spots->uses[access - flow->accesses.items];
        if (access->kind == ACCESS_WRITE)
            add_spots(spots->written[access->node], use);
        for (size_t i = 0; use->spots.count && i < use->unknowns.count; i++)
            note_moves(spots, use, use->unknowns.items[i]);
    }
    VEC_EACH (node, &flow->order)
        if (flow->nodes.items[*node].may_jump)
            VEC_EACH (next, &flow->graph.successors[*node])
                bitset_fill(spots->moved[*next]);
}

static void enter(const Spots *spots, const BitSet *by_end, size_t node, BitSet into)
{
    dataflow_meet(spots->dataflow, by_end, node, into);
    bitset_subtract(into, spots->moved[node]);
}

static BitSet *find_written_by_end(const Spots *spots, BitSet now)
{
    BitSet *by_end = new_sets(spots, true);
    for (bool changed = true; changed;) {
        changed = false;
        VEC_EACH (node, &spots->flow->order) {
            enter(spots, by_end, *node, now);
            bitset_unite(now, spots->written[*node]);
            changed |= bitset_intersect(by_end[*node], now);
        }
    }
    return by_end;
}

static BitSet *find_written_after(const Spots *spots, BitSet now)
{
    BitSet *after = new_sets(spots, true);
    bitset_clear(after[FLOW_EXIT]);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = spots->flow->order.count; i-- > 0;) {
            size_t node = spots->flow->order.items[i];
            bitset_copy(now, after[node]);
            bitset_unite(now, spots->written[node]);
            bitset_subtract(now, spots->moved[node]);
            VEC_EACH (before, &spots->flow->graph.predecessors[node])
                changed |= bitset_intersect(after[*before], now);
        }
    }
    return after;
}

/* As for atoms, in emw.c. */
static BitSet *find_rewritten(const Spots *spots, const Taint *taint, const BitSet *by_end, BitSet now)
{
    BitSet *rewritten = find_written_after(spots, now);
    VEC_EACH (node, &spots->flow->order) {
        if (taint->control.controller[*node])
            bitset_fill(rewritten[*node]);
        else
            bitset_unite(rewritten[*node], by_end[*node]);
    }
    for (bool changed = true; changed;) {
        changed = false;
        VEC_EACH (node, &spots->flow->order) {
            if (!taint->control.controller[*node])
                continue;
            enter(spots, rewritten, *node, now);
            changed |= bitset_intersect(rewritten[*node], now);
        }
    }
    return rewritten;
}

static bool is_same_in_every_attempt(const Taint *taint, const Use *use)
{
    VEC_EACH (unknown, &use->unknowns)
        if (taint_of(taint, unknown->context, unknown->value))
            return false;
    return true;
}

void spots_mark(const Dataflow *dataflow, const Taint *taint)
{
    const Flow *flow = dataflow->flow;
    Spots spots = {
        .dataflow = dataflow, .flow = flow, .uses = ARENA_ARRAY(dataflow->arena, Use, flow->accesses.count)};
    number_spots(&spots);
    if (!spots.count)
        return;
    find_effects(&spots);
    BitSet now = bitset_new(dataflow->arena, spots.count);
    const BitSet *by_end = find_written_by_end(&spots, now),
                 *rewritten = find_rewritten(&spots, taint, by_end, now);
    VEC_EACH (node, &flow->order) {
        enter(&spots, by_end, *node, now);
        for (size_t i = flow->nodes.items[*node].first_access; i < flow->nodes.items[*node].access_end; i++) {
            Access *access = &flow->accesses.items[i];
            const Use *use = &spots.uses[i];
            access->follows_write = has_spots(now, use);
            access->is_rewritten = has_spots(rewritten[*node], use) && is_same_in_every_attempt(taint, use);
            if (access->kind == ACCESS_WRITE)
                add_spots(now, use);
        }
    }
}
