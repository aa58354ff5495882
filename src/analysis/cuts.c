#include "analysis/cuts.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Flow *whole;
    const Cuts *cuts;
    Flow *flow;
    size_t *first_piece, *last_piece; /* by node of the whole flow */
    BitSet *has_cut;                  /* by context: the blocks with one, or with a call that leads to one */
} Cutter;

bool cuts_add(Cuts *cuts, LLVMValueRef instruction, CutKind kind)
{
    size_t known = map_get(&cuts->kinds, map_key(instruction));
    if (known != NO_INDEX && known >= kind)
        return false;
    if (known == NO_INDEX)
        VEC_PUSH(cuts->arena, &cuts->instructions, instruction);
    map_put(cuts->arena, &cuts->kinds, map_key(instruction), kind);
    return true;
}

CutKind cut_before(const Cuts *cuts, const Context *context, LLVMValueRef instruction)
{
    size_t kind = map_get(&cuts->kinds, map_key(instruction));
    unsigned sides = kind == NO_INDEX ? 0 : atomic_sides(cuts->atomic, context, instruction);
    return !(sides & OUTSIDE_ATOMIC) ? CUT_NONE : sides & INSIDE_ATOMIC ? CUT_MAYBE : (CutKind)kind;
}

static void note_cut(const Cutter *cutter, const Context *context, LLVMValueRef instruction)
{
    bool is_first = bitset_is_empty(cutter->has_cut[context->index]);
    bitset_add(cutter->has_cut[context->index], cfg_block_of(context->cfg, instruction));
    if (is_first)
        VEC_EACH (site, &context->callers)
            note_cut(cutter, (*site)->caller, (*site)->instruction);
}

static size_t open_piece(const Cutter *cutter, Node piece, size_t first_access)
{
    piece.first_access = piece.access_end = first_access;
    VEC_PUSH(cutter->arena, &cutter->flow->nodes, piece);
    return cutter->flow->nodes.count - 1;
}

static void take_access(Flow *flow, size_t access)
{
    flow->accesses.items[access].node = flow->nodes.count - 1;
    VEC_LAST(&flow->nodes).access_end = access + 1;
}

static void split(const Cutter *cutter, const Node *node)
{
    Flow *flow = cutter->flow;
    Context *context = node->context;
    size_t access = node->first_access;
    NODE_EACH_INSTRUCTION (at, node) {
        CutKind kind = cut_before(cutter->cuts, context, at);
        if (kind != CUT_NONE) {
            open_piece(cutter,
                       (Node){.context = context, .is_checkpoint = true, .may_go_on = kind == CUT_MAYBE},
                       access);
            note_cut(cutter, context, at);
        }
        if (kind != CUT_NONE || at == node->first)
            open_piece(cutter, (Node){.context = context, .first = at}, access);
        VEC_LAST(&flow->nodes).last = at;
        flow->node_at[context->index][cfg_value(context->cfg, at)] = flow->nodes.count - 1;
        for (; access < node->access_end && flow->accesses.items[access].instruction == at; access++)
            take_access(flow, access);
    }
    if (node->first)
        return;
    for (open_piece(cutter, *node, access); access < node->access_end; access++)
        take_access(flow, access);
}

/* A region may start halfway through such a loop, which then fills only part of its place. */
static bool follows_cut_loop(const Cutter *cutter, size_t fill)
{
    const Flow *whole = cutter->whole;
    const Context *context = whole->nodes.items[fill].context;
    VEC_EACH (before, &whole->graph.predecessors[fill]) {
        const Node *leaving = &whole->nodes.items[*before];
        const Loop *loop = context->cfg->loop_of[cfg_block_of(context->cfg, leaving->last)];
        BITSET_EACH (block, cutter->has_cut[context->index])
            if (loop_has(context->cfg, loop, block))
                return true;
    }
    return false;
}

static void link_pieces(const Cutter *cutter, size_t node)
{
    Graph graph = cutter->flow->graph;
    for (size_t index = cutter->first_piece[node]; index < cutter->last_piece[node]; index++) {
        const Node *piece = &cutter->flow->nodes.items[index];
        if (!piece->is_checkpoint || piece->may_go_on)
            graph_link(cutter->arena, graph, index, index + 1);
        if (piece->is_checkpoint) {
            graph_link(cutter->arena, graph, index, FLOW_EXIT);
            graph_link(cutter->arena, graph, FLOW_ENTRY, index + 1);
        }
    }
    VEC_EACH (next, &cutter->whole->graph.successors[node])
        if (*next != FLOW_EXIT || !index_is_listed(cutter->whole->endless, node))
            graph_link(cutter->arena, graph, cutter->last_piece[node], cutter->first_piece[*next]);
}

Flow *flow_cut(Program *program, const Flow *whole, const Cuts *cuts)
{
    Arena *arena = program->arena, passing = {0};
    const ContextList *contexts = &whole->scope->contexts;
    Flow *flow = ARENA_NEW(arena, Flow);
    Cutter cutter = {arena,
                     whole,
                     cuts,
                     flow,
                     ARENA_ARRAY(&passing, size_t, whole->nodes.count),
                     ARENA_ARRAY(&passing, size_t, whole->nodes.count),
                     ARENA_ARRAY(&passing, BitSet, contexts->count)};
    *flow = (Flow){
        .scope = whole->scope, .is_cut = true, .node_at = ARENA_ARRAY(arena, size_t *, contexts->count)};
    flow->accesses.items = ARENA_ARRAY(arena, Access, whole->accesses.count + 1);
    flow->accesses.count = flow->accesses.capacity = whole->accesses.count;
    memcpy(flow->accesses.items, whole->accesses.items, whole->accesses.count * sizeof(Access));
    VEC_EACH (context, contexts) {
        flow->node_at[(*context)->index] = ARENA_ARRAY(arena, size_t, (*context)->cfg->value_count);
        cutter.has_cut[(*context)->index] = bitset_new(&passing, (*context)->cfg->graph.count);
    }
    for (size_t node = 0; node < whole->nodes.count; node++) {
        cutter.first_piece[node] = flow->nodes.count;
        split(&cutter, &whole->nodes.items[node]);
        cutter.last_piece[node] = flow->nodes.count - 1;
    }
    flow->graph = graph_new(arena, flow->nodes.count);
    for (size_t node = 0; node < whole->nodes.count; node++) {
        Node *piece = &flow->nodes.items[cutter.last_piece[node]];
        if (piece->context && !piece->first && follows_cut_loop(&cutter, node))
            piece->access_end = piece->first_access;
        link_pieces(&cutter, node);
    }
    arena_free(&passing);
    flow_finish(program, flow);
    return flow;
}
