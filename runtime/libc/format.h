/* The formatter behind printf and sprintf: all of C11 but %n and wide characters. It has no state and no
 * buffer.
 *
 * The file that includes this first defines the type `Sink`, `put(Sink *, char)` and `CAPITAL_HEX(Sink *)`.
 * printf and sprintf thus have a copy each, and the analysis need not suspect printf of writing to sprintf's
 * buffers. */
#ifndef WICK_LIBC_FORMAT_H
#define WICK_LIBC_FORMAT_H

#include <stdarg.h>
#include <stdint.h>

#include "format_field.h"
#include "format_float.h"

/* 1, unless the compiler saw that no variadic call passes such a value. */
extern const char __wick_format_float, __wick_format_long_long;

/* Lowest word first. */
typedef struct {
    uint16_t words[4];
    int length;
} Integer;

static void read_integer(Integer *integer, Field *field, va_list *arguments, bool is_signed)
{
    integer->length = field->bytes == 8 && __wick_format_long_long ? 4 : field->bytes == 4 ? 2 : 1;
    /* A wide argument lies on the stack as its words would. */
    for (int i = 0; i < integer->length; i++)
        integer->words[i] = va_arg(*arguments, unsigned);
    if (field->bytes == 1)
        integer->words[0] = is_signed ? (uint16_t)(int8_t)integer->words[0] : (uint8_t)integer->words[0];
    if (!is_signed) {
        field->sign = 0;
    } else if (integer->words[integer->length - 1] >> 15) {
        field->sign = '-';
        bool carry = true;
        for (int i = 0; i < integer->length; i++) {
            integer->words[i] = (uint16_t)~integer->words[i] + carry;
            carry = carry && !integer->words[i];
        }
    }
}

static bool has_digits(Integer *integer)
{
    while (integer->length && !integer->words[integer->length - 1])
        integer->length--;
    return integer->length != 0;
}

/* Divides the integer by `base`, and returns the remainder. */
static unsigned take_digit(Integer *integer, unsigned base)
{
    unsigned rest = 0;
    for (int i = integer->length - 1; i >= 0; i--) {
        uint16_t word = integer->words[i];
        integer->words[i] = rest ? (uint16_t)(((uint32_t)rest << 16 | word) / base) : word / base;
        rest = word - integer->words[i] * base;
    }
    return rest;
}

static void put_integer(Sink *sink, Field *field, va_list *arguments, unsigned base, bool is_signed)
{
    Integer integer;
    read_integer(&integer, field, arguments, is_signed);
    char text[22]; /* 64 bits in octal */
    char *const end = text + sizeof text;
    char *start = end;
    while (has_digits(&integer))
        *--start = digit_character(field, take_digit(&integer, base));

    int length = end - start;
    int zeros = (field->precision < 0 ? 1 : field->precision) - length;
    if (zeros <= 0)
        zeros = field->alternate && base == 8;
    if ((field->alternate && base == 16 && length) || field->conversion == 'p')
        field->radix = 'x';
    field->zeros = field->zeros && field->precision < 0;
    put_field(sink, field, zeros, start, length);
}

static void put_string(Sink *sink, Field *field, const char *text)
{
    text = text ? text : "(null)";
    int length = 0;
    while (length != field->precision && text[length])
        length++;
    field->sign = 0;
    put_field(sink, field, 0, text, length);
}

static const char *parse_flags(const char *format, Field *field)
{
    for (;; format++) {
        if (*format == '-')
            field->left = true;
        else if (*format == '0')
            field->zeros = true;
        else if (*format == '#')
            field->alternate = true;
        else if (*format == '+' || *format == ' ')
            field->sign = field->sign == '+' ? '+' : *format;
        else
            return format;
    }
}

static const char *parse_count(const char *format, va_list *arguments, int *count)
{
    if (*format == '*') {
        *count = va_arg(*arguments, int);
        return format + 1;
    }
    unsigned value = 0;
    while (*format >= '0' && *format <= '9')
        value = value * 10 + (unsigned)(*format++ - '0');
    *count = (int)value;
    return format;
}

static const char *parse_size(const char *format, Field *field)
{
    bool twice = format[0] && format[0] == format[1];
    field->bytes = sizeof(int);
    if (*format == 'h')
        field->bytes = twice ? sizeof(char) : sizeof(short);
    else if (*format == 'l')
        field->bytes = twice ? sizeof(long long) : sizeof(long);
    else if (*format == 'j')
        field->bytes = sizeof(intmax_t);
    else if (*format != 'z' && *format != 't' && *format != 'L')
        return format;
    return format + 1 + twice;
}

/* Reads from after the % up to the conversion's letter, and returns where that is. */
static const char *parse_field(const char *format, Field *field, va_list *arguments)
{
    *field = (Field){.precision = -1};
    format = parse_count(parse_flags(format, field), arguments, &field->width);
    if (field->width < 0) {
        field->left = true;
        field->width = -field->width;
    }
    if (*format == '.')
        format = parse_count(format + 1, arguments, &field->precision);
    format = parse_size(format, field);
    field->upper = *format >= 'A' && *format <= 'Z';
    field->conversion = field->upper ? (char)(*format - 'A' + 'a') : *format;
    return format;
}

/* False if there is no such conversion. */
static bool put_conversion(Sink *sink, Field *field, va_list *arguments)
{
    char letter = field->conversion;
    bool is_signed = letter == 'd' || letter == 'i';
    unsigned base = is_signed || letter == 'u'       ? 10
                    : letter == 'x' || letter == 'p' ? 16
                    : letter == 'o'                  ? 8
                                                     : 0;
    if (base) {
        field->upper |= CAPITAL_HEX(sink);
        put_integer(sink, field, arguments, base, is_signed);
    } else if (letter == 's') {
        put_string(sink, field, va_arg(*arguments, const char *));
    } else if (letter == 'c') {
        char character = (char)va_arg(*arguments, int);
        field->sign = 0;
        put_field(sink, field, 0, &character, 1);
    } else if (letter == '%') {
        put(sink, '%');
    } else if (__wick_format_float && (letter == 'a' || (letter >= 'e' && letter <= 'g'))) {
        put_float(sink, field, va_arg(*arguments, double));
    } else {
        return false;
    }
    return true;
}

/* A conversion that it does not know is printed as it stands. */
static void put_formatted(Sink *sink, const char *format, va_list arguments)
{
    for (; *format; format++) {
        if (*format == '%') {
            Field field;
            const char *letter = parse_field(format + 1, &field, &arguments);
            if (put_conversion(sink, &field, &arguments)) {
                format = letter;
                continue;
            }
        }
        put(sink, *format);
    }
}

#endif
