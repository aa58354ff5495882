/* What clang calls for atomic operations on objects of any size. src/compile/atomics.h does the others. */
#include <intrinsics.h>
#include <stdbool.h>
#include <stddef.h>

/* Inlined, a copy has a known size and place, which keeps the analysis precise. */
#define INLINED __attribute__((always_inline))

/* Their own names are built-ins, which C cannot define. */
void __wick_load(size_t size, const void *object, void *value, int order) __asm__("__atomic_load");
void __wick_store(size_t size, void *object, const void *value, int order) __asm__("__atomic_store");
void __wick_exchange(size_t size, void *object, const void *value, void *old,
                     int order) __asm__("__atomic_exchange");
bool __wick_compare_exchange(size_t size, void *object, void *expected, const void *value, int order,
                             int order_on_failure) __asm__("__atomic_compare_exchange");
bool __wick_is_lock_free(size_t size, const void *object) __asm__("__atomic_is_lock_free");

INLINED static __istate_t hold_interrupts(void)
{
    __istate_t interrupts = __get_interrupt_state();
    __disable_interrupt();
    return interrupts;
}

INLINED void __wick_store(size_t size, void *object, const void *value, int order)
{
    (void)order;
    __istate_t interrupts = hold_interrupts();
    __builtin_memcpy(object, value, size);
    __set_interrupt_state(interrupts);
}

INLINED void __wick_load(size_t size, const void *object, void *value, int order)
{
    __wick_store(size, value, object, order);
}

/* `old` may be `value`. */
void __wick_exchange(size_t size, void *object, const void *value, void *old, int order)
{
    (void)order;
    __istate_t interrupts = hold_interrupts();
    for (size_t i = 0; i < size; i++) {
        char byte = ((char *)object)[i];
        ((char *)object)[i] = ((const char *)value)[i];
        ((char *)old)[i] = byte;
    }
    __set_interrupt_state(interrupts);
}

INLINED bool __wick_compare_exchange(size_t size, void *object, void *expected, const void *value, int order,
                                     int order_on_failure)
{
    (void)order, (void)order_on_failure;
    __istate_t interrupts = hold_interrupts();
    bool is_equal = __builtin_memcmp(object, expected, size) == 0;
    if (is_equal)
        __builtin_memcpy(object, value, size);
    else
        __builtin_memcpy(expected, object, size);
    __set_interrupt_state(interrupts);
    return is_equal;
}

/* Nothing ever waits, so a handler may use any of them. */
bool __wick_is_lock_free(size_t size, const void *object)
{
    (void)size, (void)object;
    return true;
}
