#include "io/table/heading.h"

#include "base/numeric.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* A table with more columns is a matrix, or has its ends among the first. */
enum { WIDEST_SEARCH = 256 };

#define IDENTITY_WORDS                                                                             \
    "id|ids|idx|index|no|nr|num|number|code|key|name|label|node|vertex|actor|user|person|pupil|"   \
    "student|member|respondent|participant|employee|subject|individual|region|district|site"
#define ORDINALS "first|second|third|fourth|fifth|sixth|st|nd|rd|th"

static bool is_letter(char c) {
    return isalpha((unsigned char)c) || (unsigned char)c >= 0x80;
}

static bool is_kept(char c) {
    return is_letter(c) || isdigit((unsigned char)c);
}

static mrf_plain_heading simplify(const char *heading) {
    mrf_plain_heading plain = {{0}};
    for (size_t length = 0; *heading && length + 1 < sizeof plain.text; heading++)
        if (is_kept(*heading))
            plain.text[length++] = (char)tolower((unsigned char)*heading);
    return plain;
}

bool mrf_heading_is(const char *heading, const char *list) {
    return mrf_word_in(list, simplify(heading).text) >= 0;
}

/* Words part at punctuation, around digits, and before a capital, as in startNode. */
static bool take_word(const char **at, mrf_plain_heading *word) {
    const char *start = *at;
    while (*start && !is_kept(*start))
        start++;
    const char *end = start + (*start != '\0');
    while (is_kept(*end) && is_letter(*end) == is_letter(*start) &&
           !(isupper((unsigned char)*end) && islower((unsigned char)end[-1])))
        end++;
    snprintf(word->text, sizeof word->text, "%.*s", (int)(end - start), start);
    *at = end;
    return end > start;
}

bool mrf_heading_mentions(const char *heading, const char *list) {
    for (mrf_plain_heading word; take_word(&heading, &word);)
        if (mrf_word_in(list, word.text) >= 0)
            return true;
    return false;
}

size_t mrf_find_column(const mrf_sheet *sheet, size_t row, const char *list) {
    for (size_t column = 0; column < sheet->width; column++)
        if (mrf_heading_is(mrf_sheet_cell(sheet, row, column), list))
            return column;
    return MRF_NO_COLUMN;
}

static const char *next_in_list(const char *word) {
    word += strcspn(word, "|");
    return word + (*word != '\0');
}

/* True of any number of those words in a row, or of none. */
static bool is_identity(const char *text) {
    bool ends_at[sizeof(mrf_plain_heading)] = {true};
    size_t length = strlen(text);
    for (size_t at = 0; at < length; at++)
        for (const char *word = IDENTITY_WORDS; ends_at[at] && *word; word = next_in_list(word))
            if (strncmp(text + at, word, strcspn(word, "|")) == 0)
                ends_at[at + strcspn(word, "|")] = true;
    return ends_at[length];
}

bool mrf_heads_names(const char *heading) {
    mrf_plain_heading plain = simplify(heading);
    return (*plain.text && is_identity(plain.text)) || mrf_heading_mentions(heading, "id");
}

mrf_plain_heading mrf_heading_stem(const char *heading) {
    mrf_plain_heading stem = {{0}}, word;
    while (take_word(&heading, &word)) {
        size_t length = strlen(stem.text);
        bool in_question = isdigit((unsigned char)*word.text) && *heading && is_kept(heading[1]) &&
                           isdigit((unsigned char)heading[1]); /* the 3 of Q3_1 */
        if (in_question || (is_letter(*word.text) && mrf_word_in(ORDINALS, word.text) < 0))
            snprintf(stem.text + length, sizeof stem.text - length, "%s", word.text);
    }
    return simplify(stem.text);
}

/* Headings for the two ends, and what they make with nothing but words such as id beside them. */
static const struct roles {
    const char *from, *to;
    mrf_pairing pairing;
} roles[] = {
    {"from|source|src", "to|target|tgt|dst|dest|destination", MRF_PLAINLY_ENDS},
    {"sender|ego|tail|origin|nominator|respondent|caller",
     "receiver|recipient|alter|head|destination|nominee|callee", MRF_PLAINLY_ENDS},
    {"startid|startnode|startvertex", "endid|endnode|endvertex", MRF_PLAINLY_ENDS},
    {"person|user|student|follower|parent|citing|district|region",
     "friend|contact|followed|followee|child|cited|neighbour|neighbor", MRF_KIN},
    {"from|source|sender|ego|respondent|actor|donor|giver|exporter",
     "to|target|receiver|recipient|alter|friend|importer", MRF_KIN},
    {"von|quelle|origen|origem|origine|source|van", "nach|ziel|destino|destinazione|cible|naar",
     MRF_KIN},
    {"1", "2", MRF_NAME_TWINS},
    {"a", "b", MRF_NAME_TWINS},
    {"i", "j", MRF_NAME_TWINS},
    {"u", "v", MRF_NAME_TWINS},
    {"start", "end", MRF_TWINS},
    {"er|or", "ee", MRF_TWINS},
};

/* Gives what is left of a heading that starts or ends with a word of the list. */
static bool without_role(const char *heading, const char *list, mrf_plain_heading *rest) {
    mrf_plain_heading plain = simplify(heading);
    size_t length = strlen(plain.text), best = 0;
    for (const char *word = list; *word; word = next_in_list(word)) {
        size_t size = strcspn(word, "|");
        if (size <= best || size > length)
            continue;
        bool leads = strncmp(plain.text, word, size) == 0;
        if (!leads && strncmp(plain.text + length - size, word, size) != 0)
            continue;
        best = size;
        snprintf(rest->text, sizeof rest->text, "%.*s", (int)(length - size),
                 plain.text + (leads ? size : 0));
    }
    return best > 0;
}

static mrf_pairing pairing_of(const struct roles *role, const char *one, const char *other) {
    bool same = strcmp(one, other) == 0;
    if (is_identity(one) && is_identity(other) && (same || role->pairing >= MRF_KIN))
        return role->pairing;
    return same && mrf_word_in(MRF_TIME_WORDS, one) < 0 ? MRF_TWINS : MRF_NO_PAIR;
}

size_t mrf_heading_pairs(const mrf_sheet *sheet, size_t row, mrf_pairing least,
                         mrf_pair pairs[MRF_MOST_PAIRS]) {
    size_t count = 0, width = mrf_min(sheet->width, WIDEST_SEARCH);
    for (const struct roles *role = roles;
         role < roles + MRF_COUNT(roles) && role->pairing >= least; role++)
        for (size_t from = 0; from < width; from++) {
            mrf_plain_heading one, other;
            if (!without_role(mrf_sheet_cell(sheet, row, from), role->from, &one))
                continue;
            for (size_t to = 0; to < width && count < MRF_MOST_PAIRS; to++) {
                if (to == from || !without_role(mrf_sheet_cell(sheet, row, to), role->to, &other))
                    continue;
                pairs[count] = (mrf_pair){from, to, pairing_of(role, one.text, other.text)};
                bool is_new = true;
                for (size_t i = 0; i < count; i++)
                    is_new &= pairs[i].from != from || pairs[i].to != to;
                count += is_new && pairs[count].pairing >= least;
            }
        }
    return count;
}

bool mrf_names_ends(const mrf_sheet *sheet, size_t row) {
    mrf_pair pairs[MRF_MOST_PAIRS];
    return mrf_heading_pairs(sheet, row, MRF_KIN, pairs) > 0;
}
