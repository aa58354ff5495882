/* Growing arrays in an arena. A zeroed one is empty. A push may move the items. */
#ifndef WICK_SUPPORT_VEC_H
#define WICK_SUPPORT_VEC_H

#include <stdbool.h>

#include "support/arena.h"

#define VEC(type)                                                                                            \
    struct {                                                                                                 \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                                        \
        size_t count, capacity;                                                                              \
    }

/* The item must not mention the vector's own count. */
#define VEC_PUSH(arena, vec, ...)                                                                            \
    ((vec)->items = vec_reserve(arena, (vec)->items, (vec)->count, &(vec)->capacity, sizeof *(vec)->items),  \
     (vec)->items[(vec)->count] = (__VA_ARGS__), (void)(vec)->count++)

#define VEC_POP(vec) ((vec)->items[--(vec)->count])
#define VEC_LAST(vec) ((vec)->items[(vec)->count - 1])

/* `item` points at each element in turn. The body must not push. */
#define VEC_EACH(item, vec)                                                                                  \
    for (__typeof__ (&*(vec)->items)(item) = (vec)->items; (item) && (item) < (vec)->items + (vec)->count;   \
         (item)++)

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef VEC(const char *) StringList;
typedef VEC(size_t) IndexList;

bool index_is_listed(IndexList list, size_t index);

/* Returns storage with room for one more item. */
__attribute__((returns_nonnull)) void *vec_reserve(Arena *arena, void *items, size_t count, size_t *capacity,
                                                   size_t item_size);

#endif
