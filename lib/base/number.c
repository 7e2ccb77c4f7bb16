#include "base/number.h"

#include <math.h>
#include <string.h>

typedef __uint128_t wide;

static wide power_of_ten(int exponent) {
    static const double exact[] = {1e0, 1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                   1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
    int rest = exponent > 17 ? exponent - 17 : 0;
    return (wide)(uint64_t)(int64_t)exact[exponent - rest] * (uint64_t)(int64_t)exact[rest];
}

/* Rounds mantissa / 2^shift to `places` decimals. True if that is nearer to it than to any other
 * double; the gap below a power of two is half of the gap above. */
static bool round_to(uint64_t mantissa, int shift, int places, uint64_t *digits) {
    wide scale = power_of_ten(places), exact = mantissa * scale;
    wide rounded = (exact + ((wide)1 << (shift - 1))) >> shift, back = rounded << shift;
    wide error = back > exact ? back - exact : exact - back;
    *digits = (uint64_t)rounded;
    return error * (mantissa == 1ULL << 52 ? 4 : 2) < scale;
}

static size_t lay_out(char *text, bool negative, uint64_t digits, int places) {
    char reversed[MRF_NUMBER_SIZE];
    size_t count = 0, length = 0;
    for (; places > 0 && digits % 10 == 0; places--)
        digits /= 10;
    for (int i = 0; digits || i <= places; i++, digits /= 10) {
        if (i == places && i > 0)
            reversed[count++] = '.';
        reversed[count++] = (char)('0' + digits % 10);
    }
    if (negative)
        text[length++] = '-';
    while (count)
        text[length++] = reversed[--count];
    text[length] = '\0';
    return length;
}

/* In this range the arithmetic is exact in 128 bits. */
size_t mrf_spell_number(char text[MRF_NUMBER_SIZE], double value) {
    double size = fabs(value);
    if (!(size >= 1e-4 && size < 1e14) || value == (double)(int64_t)value)
        return mrf_print_number(text, value);
    uint64_t bits, digits;
    memcpy(&bits, &size, sizeof bits);
    uint64_t mantissa = (bits & ((1ULL << 52) - 1)) | 1ULL << 52;
    int shift = 1075 - (int)(bits >> 52), places = 18;
    for (double bound = 1e-3; size >= bound && places > 1; places--)
        bound *= 10;
    for (int more = 0; more < 3; more++)
        if (round_to(mantissa, shift, places + more, &digits))
            return lay_out(text, value < 0, digits, places + more);
    return mrf_print_number(text, value);
}

bool mrf_scan_whole(const char *text, uint64_t most, uint64_t *value) {
    size_t length = 0;
    for (*value = 0; length < 18 && text[length] >= '0' && text[length] <= '9'; length++)
        *value = *value * 10 + (uint64_t)(text[length] - '0');
    return length > 0 && !text[length] && *value <= most;
}

bool mrf_scan_number(const char *text, double *value) {
    bool negative = *text == '-';
    uint64_t whole;
    if (mrf_scan_whole(text + negative, 1ULL << 53, &whole))
        *value = (double)(negative ? -(int64_t)whole : (int64_t)whole);
    else if (strcmp(text, "NA") == 0)
        *value = NAN;
    else if (strcmp(text + negative, "Inf") == 0)
        *value = negative ? -INFINITY : INFINITY;
    else
        return mrf_parse_number(text, value);
    return true;
}
