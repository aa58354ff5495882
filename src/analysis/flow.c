#include "analysis/flow.h"

#include "analysis/calls.h"
#include "analysis/evaluate.h"
#include "ir/marks.h"

typedef struct {
    Program *program;
    Flow *flow;
    size_t **fill_after; /* by context and block: the node on the edge by which it leaves a loop, or 0 */
    IndexList setjmps;   /* nodes */
    bool machine_code_jumps;
} Builder;

/* A call of longjmp through a pointer counts as machine code too. */
static bool machine_code_knows_jump_buffer(const Program *program, const Scope *scope)
{
    VEC_EACH (each, &program->objects) {
        const Object *object = *each;
        if (object->is_jump_buffer && (object->has_escaped || object->kind == OBJECT_FOREIGN) &&
            (!object->owner || object->owner->scope == scope))
            return true;
    }
    return false;
}

static size_t open_node(const Builder *builder, Context *context, LLVMValueRef first)
{
    Flow *flow = builder->flow;
    VEC_PUSH(builder->program->arena, &flow->nodes,
             (Node){.context = context,
                    .first = first,
                    .last = first,
                    .first_access = flow->accesses.count,
                    .access_end = flow->accesses.count});
    return flow->nodes.count - 1;
}

static void close_node(Flow *flow, size_t node)
{
    for (size_t i = flow->nodes.items[node].access_end; i < flow->accesses.count; i++)
        flow->accesses.items[i].node = node;
    flow->nodes.items[node].access_end = flow->accesses.count;
}

static void add_block(Builder *builder, Context *context, size_t block)
{
    Flow *flow = builder->flow;
    size_t node = NO_INDEX;
    IR_EACH_IN_BLOCK (instruction, context->cfg->blocks[block]) {
        const CallSite *site = context_site(context, instruction);
        /* Callbacks return to the start of the node that called out. */
        if (node == NO_INDEX || (site && site->is_foreign && site->callees.count))
            node = open_node(builder, context, instruction);
        flow->node_at[context->index][cfg_value(context->cfg, instruction)] = node;
        flow->nodes.items[node].last = instruction;
        accesses_of(builder->program, context, instruction, &flow->accesses);
        close_node(flow, node);
        if (!site)
            continue;
        bool may_jump = flow->nodes.items[node].may_jump =
            call_kind(instruction) == CALL_LONGJMP || (site->is_foreign && builder->machine_code_jumps);
        if (!site->returns)
            return;
        bool is_setjmp = call_kind(instruction) == CALL_SETJMP;
        if (is_setjmp)
            VEC_PUSH(builder->program->arena, &builder->setjmps, node);
        if (site->callees.count || is_setjmp || may_jump)
            node = NO_INDEX;
    }
}

static void add_fills(const Builder *builder, Context *context, size_t first_access)
{
    Flow *flow = builder->flow;
    Arena *arena = builder->program->arena;
    IndexList *filling = ARENA_ARRAY(&builder->program->scratch, IndexList, context->cfg->loops.count);
    for (size_t i = first_access; i < flow->accesses.count; i++) {
        const Loop *loop = access_fills(builder->program, &flow->accesses.items[i]);
        if (loop)
            VEC_PUSH(&builder->program->scratch, &filling[loop->index], i);
    }
    VEC_EACH (loop, &context->cfg->loops) {
        if (!filling[(*loop)->index].count)
            continue;
        size_t node = builder->fill_after[context->index][(*loop)->exits.items[0]] =
            open_node(builder, context, NULL);
        VEC_EACH (write, &filling[(*loop)->index]) {
            Access filled = flow->accesses.items[*write];
            filled.kind = ACCESS_FILLED;
            filled.is_sure = true;
            VEC_PUSH(arena, &flow->accesses, filled);
        }
        close_node(flow, node);
    }
}

static void link(const Builder *builder, size_t from, size_t to)
{
    graph_link(builder->program->arena, builder->flow->graph, from, to);
}

static size_t block_node(const Flow *flow, const Context *context, size_t block)
{
    return flow_node_of(flow, context, LLVMGetFirstInstruction(context->cfg->blocks[block]));
}

/* Links a node to whatever comes after an instruction. */
static void link_onward(const Builder *builder, size_t from, const Context *context, LLVMValueRef instruction)
{
    const Cfg *cfg = context->cfg;
    if (!LLVMIsATerminatorInst(instruction)) {
        link(builder, from, flow_node_of(builder->flow, context, LLVMGetNextInstruction(instruction)));
        return;
    }
    size_t block = cfg_block_of(cfg, instruction), fill = builder->fill_after[context->index][block];
    VEC_EACH (next, &cfg->graph.successors[block]) {
        if (!bitset_has(context->reached, *next) ||
            !edge_is_possible(builder->program, context, block, *next) ||
            ir_opcode(LLVMGetFirstInstruction(cfg->blocks[*next])) == LLVMUnreachable)
            continue;
        bool leaves = fill && !loop_has(cfg, cfg->loop_of[block], *next);
        if (leaves)
            link(builder, from, fill);
        link(builder, leaves ? fill : from, block_node(builder->flow, context, *next));
    }
}

static void link_return(const Builder *builder, size_t node, const Context *context)
{
    VEC_EACH (site, &context->callers) {
        link_onward(builder, node, (*site)->caller, (*site)->instruction);
        if ((*site)->is_foreign)
            link(builder, node, flow_node_of(builder->flow, (*site)->caller, (*site)->instruction));
    }
    if (!context->parent)
        link(builder, node, FLOW_EXIT);
}

static void link_call(const Builder *builder, size_t node, const CallSite *site)
{
    bool may_skip_callees = site->is_foreign || !site->callees.count;
    VEC_EACH (callee, &site->callees) {
        link(builder, node, block_node(builder->flow, *callee, 0));
        may_skip_callees |= ir_has_mark((*callee)->cfg->function, MARK_INPUT);
    }
    if (site->returns && may_skip_callees)
        link_onward(builder, node, site->caller, site->instruction);
    if (builder->flow->nodes.items[node].may_jump)
        VEC_EACH (setjmp, &builder->setjmps)
            link_onward(builder, node, builder->flow->nodes.items[*setjmp].context,
                        builder->flow->nodes.items[*setjmp].last);
}

static void link_node(const Builder *builder, size_t index)
{
    const Node *node = &builder->flow->nodes.items[index];
    if (!node->last)
        return;
    const CallSite *site = context_site(node->context, node->last);
    if (site)
        link_call(builder, index, site);
    else if (ir_opcode(node->last) == LLVMRet)
        link_return(builder, index, node->context);
    else
        link_onward(builder, index, node->context, node->last);
    if (!builder->flow->graph.successors[index].count)
        link(builder, index, FLOW_EXIT);
}

static void close_endless_loops(const Builder *builder)
{
    Flow *flow = builder->flow;
    Arena *scratch = &builder->program->scratch;
    IndexList order = graph_order(scratch, flow->graph, FLOW_ENTRY);
    BitSet ends = bitset_new(scratch, flow->graph.count);
    graph_reach(scratch, graph_reversed(flow->graph), FLOW_EXIT, ends);
    while (order.count) {
        size_t node = VEC_POP(&order);
        if (bitset_has(ends, node))
            continue;
        link(builder, node, FLOW_EXIT);
        VEC_PUSH(builder->program->arena, &flow->endless, node);
        graph_reach(scratch, graph_reversed(flow->graph), node, ends);
    }
}

void flow_finish(Program *program, Flow *flow)
{
    close_endless_loops(&(Builder){.program = program, .flow = flow});
    flow->order = graph_order(program->arena, flow->graph, FLOW_ENTRY);
    arena_free(&program->scratch);
}

Flow *flow_build(Program *program, Scope *scope)
{
    Flow *flow = ARENA_NEW(program->arena, Flow);
    Builder builder = {program,
                       flow,
                       ARENA_ARRAY(&program->scratch, size_t *, scope->contexts.count),
                       {0},
                       machine_code_knows_jump_buffer(program, scope)};
    flow->scope = scope;
    flow->node_at = ARENA_ARRAY(program->arena, size_t *, scope->contexts.count);
    flow->accesses.items = ARENA_NEW(program->arena, Access);
    open_node(&builder, NULL, NULL);
    open_node(&builder, NULL, NULL);
    VEC_EACH (each, &scope->contexts) {
        Context *context = *each;
        size_t first_access = flow->accesses.count;
        flow->node_at[context->index] = ARENA_ARRAY(program->arena, size_t, context->cfg->value_count);
        builder.fill_after[context->index] =
            ARENA_ARRAY(&program->scratch, size_t, context->cfg->graph.count);
        BITSET_EACH (block, context->reached)
            add_block(&builder, context, block);
        add_fills(&builder, context, first_access);
    }
    flow->graph = graph_new(program->arena, flow->nodes.count);
    link(&builder, FLOW_ENTRY, block_node(flow, scope->contexts.items[0], 0));
    for (size_t node = 0; node < flow->nodes.count; node++)
        link_node(&builder, node);
    flow_finish(program, flow);
    return flow;
}
