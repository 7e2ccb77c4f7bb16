/* Whatever a registry holds has an entry in the manual. */
#include "../support/check.h"

#include "kernel/kernel.h"
#include "model/build/registries.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool has_word(const char *line, const char *word) {
    for (const char *at = line + 1; (at = strstr(at, word)); at++)
        if (!isalnum((unsigned char)at[-1]) && !isalnum((unsigned char)at[strlen(word)]))
            return true;
    return false;
}

/* An entry is a list's item that has the name before its first tab. */
static bool has_entry(const char *page, const char *name) {
    FILE *file = fopen(page, "r");
    REQUIRE(file);
    bool found = false;
    for (char line[512]; !found && fgets(line, sizeof line, file);) {
        char *tab = strstr(line, " Ta ");
        if (tab)
            *tab = '\0';
        found = strncmp(line, ".It ", 4) == 0 && has_word(line, name);
    }
    fclose(file);
    check_about("%s in %s", name, page);
    return found;
}

TEST(the_manual_lists_every_term_noise_and_kernel) {
    for (const mrf_term *const *family = mrf_terms; *family; family++)
        for (const mrf_term *term = *family; term->name; term++)
            CHECK(has_entry("man/mrf-models.7", term->name));
    for (const mrf_noise *const *noise = mrf_noises; *noise; noise++)
        CHECK(has_entry("man/mrf-models.7", (*noise)->name));
    for (const mrf_kernel *const *kernel = mrf_kernels; *kernel; kernel++)
        CHECK(has_entry("man/mrf-methods.7", (*kernel)->name));
}

TEST(a_word_in_passing_or_a_part_of_a_name_is_no_entry) {
    CHECK(!has_entry("man/mrf-models.7", "receiver's"));
    CHECK(!has_entry("man/mrf-models.7", "star"));
}
