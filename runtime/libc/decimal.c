/* The exact decimal digits of a double. See decimal.h. */
#include "decimal.h"

#define WHOLE_BASE 10000
/* Enough for a whole part below 2^53, which is all that a number with a fraction has. */
#define SHORT_WHOLE_LIMBS 4

static const uint16_t powers_of_ten[4] = {1, 10, 100, 1000};

/* Doubles the `count` limbs of the whole part and adds a bit. Returns their new count. */
static int append_bit(uint16_t *limbs, int count, bool carry)
{
    for (int i = 0; i < count; i++) {
        unsigned limb = limbs[i] * 2 + carry;
        carry = limb >= WHOLE_BASE;
        limbs[i] = carry ? limb - WHOLE_BASE : limb;
    }
    if (carry)
        limbs[count++] = 1;
    return count;
}

/* Takes the bits of `mantissa` from its top down. The first is worth 2 to the power `exponent`. */
static void load(Decimal *decimal, uint64_t mantissa, int exponent)
{
    int count = 0;
    /* Most numbers need only the first limb, which is quicker to fill in a register. */
    if (exponent >= 0) {
        uint16_t first = 0;
        for (; exponent >= 0 && first < WHOLE_BASE / 2; exponent--, mantissa <<= 1)
            first = (uint16_t)(first * 2 + (uint16_t)(mantissa >> 63));
        decimal->limbs[count++] = first;
    }
    for (; exponent >= 0; exponent--, mantissa <<= 1)
        count = append_bit(decimal->limbs, count, mantissa >> 63);

    decimal->whole_digits = count * 4;
    decimal->fraction_start = decimal->fraction_end = SHORT_WHOLE_LIMBS;
    if (!mantissa)
        return;
    unsigned zeros = (unsigned)(-1 - exponent);
    decimal->fraction_end += 4 + (int)(zeros / 16);
    /* One more limb takes what a shift of up to fifteen pushes out. */
    uint16_t *limb = &decimal->limbs[SHORT_WHOLE_LIMBS];
    *limb++ = (uint16_t)((uint32_t)(uint16_t)mantissa << 16 >> zeros % 16);
    decimal->fraction_end++;
    for (mantissa >>= zeros % 16; limb < &decimal->limbs[decimal->fraction_end]; mantissa >>= 16)
        *limb++ = (uint16_t)mantissa;
    int start = SHORT_WHOLE_LIMBS;
    while (!decimal->limbs[start])
        start++;
    decimal->fraction_start = start;
}

int __wick_decimal_start(Decimal *decimal, uint64_t bits, bool and_half)
{
    int biased = (int)(bits >> 52) & 0x7ff;
    uint64_t mantissa = bits << 12 >> 1 | (uint64_t)(biased != 0) << 63 | (unsigned)and_half << 10;
    load(decimal, mantissa, (biased ? biased : 1) - 1023);
    decimal->first = -1;
    if (!mantissa)
        return 0;

    int power = decimal->whole_digits - 1;
    int digit;
    while ((digit = __wick_decimal_next(decimal)) == 0)
        power--;
    decimal->first = digit;
    return power;
}

static int next_of_whole(Decimal *decimal)
{
    unsigned place = (unsigned)--decimal->whole_digits;
    uint16_t *limb = &decimal->limbs[place / 4];
    uint16_t rest = *limb;
    int digit = 0;
    for (; rest >= powers_of_ten[place % 4]; digit++)
        rest -= powers_of_ten[place % 4];
    *limb = rest;
    return digit;
}

static int next_of_fraction(Decimal *decimal)
{
    int start = decimal->fraction_start, end = decimal->fraction_end;
    /* A product gains a trailing zero bit, so at most one limb ends with each digit. */
    if (start < end && !decimal->limbs[start])
        decimal->fraction_start = ++start;
    uint16_t carry = 0;
    for (int i = start; i < end; i++) {
        uint32_t product = decimal->limbs[i] * UINT32_C(10) + carry;
        decimal->limbs[i] = (uint16_t)product;
        carry = (uint16_t)(product >> 16);
    }
    return (int)carry;
}

int __wick_decimal_next(Decimal *decimal)
{
    int digit = decimal->first;
    if (digit < 0)
        return decimal->whole_digits ? next_of_whole(decimal) : next_of_fraction(decimal);
    decimal->first = -1;
    return digit;
}

bool __wick_decimal_ended(const Decimal *decimal)
{
    unsigned rest = decimal->first > 0;
    for (int i = 0; i * 4 < decimal->whole_digits; i++)
        rest |= decimal->limbs[i];
    for (int i = decimal->fraction_start; i < decimal->fraction_end; i++)
        rest |= decimal->limbs[i];
    return !rest;
}
