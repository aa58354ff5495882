#include "support/vec.h"

#include <string.h>

void *vec_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    *capacity = count ? 2 * count : 4;
    void *grown = arena_alloc(arena, *capacity, item_size);
    if (count)
        memcpy(grown, items, count * item_size);
    return grown;
}

bool index_is_listed(IndexList list, size_t index)
{
    VEC_EACH (item, &list)
        if (*item == index)
            return true;
    return false;
}
