#include "io/bytes/letters.h"

#include "base/text.h"

#include <string.h>

/* Unicode's canonical compositions, for the letters of Europe's Latin alphabets. */
static const struct {
    unsigned mark;
    const char *bases;
    const uint16_t *composed;
} accents[] = {
    {0x300, "AEIOUaeiou", u"ÀÈÌÒÙàèìòù"},
    {0x301, "AEIOUYaeiouyCcLlNnRrSsZz", u"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"},
    {0x302, "AEIOUaeiouCcGgHhJjSsWwYy", u"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"},
    {0x303, "ANOanoIiUu", u"ÃÑÕãñõĨĩŨũ"},
    {0x304, "AaEeIiOoUu", u"ĀāĒēĪīŌōŪū"},
    {0x306, "AaEeGgIiOoUu", u"ĂăĔĕĞğĬĭŎŏŬŭ"},
    {0x307, "CcEeGgIZz", u"ĊċĖėĠġİŻż"},
    {0x308, "AEIOUaeiouyY", u"ÄËÏÖÜäëïöüÿŸ"},
    {0x30a, "AaUu", u"ÅåŮů"},
    {0x30b, "OoUu", u"ŐőŰű"},
    {0x30c, "CcDdEeLlNnRrSsTtZz", u"ČčĎďĚěĽľŇňŘřŠšŤťŽž"},
    {0x326, "SsTt", u"ȘșȚț"},
    {0x327, "CcGgKkLlNnRrSsTt", u"ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {0x328, "AaEeIiUu", u"ĄąĘęĮįŲų"},
};

/* The one letter for a base and the mark that follows it, or 0. */
static uint32_t composed_at(const char *base) {
    const unsigned char *next = (const unsigned char *)base + 1;
    for (size_t i = 0; *next == 0xcc && i < MRF_COUNT(accents); i++) {
        const char *found = strchr(accents[i].bases, *base);
        if (found && next[1] == (0x80 | (accents[i].mark & 0x3f)))
            return accents[i].composed[found - accents[i].bases];
    }
    return 0;
}

size_t mrf_compose_accents(char *text, size_t length) {
    if (!memchr(text, 0xcc, length))
        return length;
    char *out = text;
    for (const char *in = text; *in;) {
        uint32_t letter = composed_at(in);
        if (letter) {
            out += mrf_utf8_put(out, letter);
            in += 3;
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
    return (size_t)(out - text);
}

static unsigned char narrow(const unsigned char **at) {
    const unsigned char *c = *at;
    bool wide = c[0] == 0xef && (c[1] == 0xbc || c[1] == 0xbd) && c[2] >= 0x80;
    unsigned code = wide ? 0x20 + (c[1] & 1U) * 64 + (c[2] & 0x3fU) : 0x80;
    *at += code < 0x7f ? 3 : 1;
    return code < 0x7f ? (unsigned char)code : *c;
}

const char *mrf_fold(const char *text, mrf_folded *room) {
    if (strnlen(text, sizeof room->text) == sizeof room->text)
        return text;
    size_t length = 0;
    unsigned char last = ' ';
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        unsigned char c = narrow(&at);
        bool capital = last == 0xc3 ? c >= 0x80 && c < 0x9f : c >= 'A' && c <= 'Z';
        if (c != ' ' || last != ' ')
            room->text[length++] = (char)(capital ? c + 0x20 : c);
        last = c;
    }
    while (length > 1 && strchr(". ", room->text[length - 1]))
        length--;
    room->text[length] = '\0';
    return room->text;
}
