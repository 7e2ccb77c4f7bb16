/* The inputs_variables of input.h. */
#include "input.h"

#include "base/text.h"
#include "field/names.h"
#include "summary/families.h"

#include <string.h>

enum { MOST_LISTED = 12 };

/* Adds the names that start with that and a dot, and says whether there are any. */
static bool choose_family(const mrf_names *all, const char *start, mrf_names *chosen) {
    bool found = false;
    for (size_t k = 0; k < all->count; k++)
        if (mrf_name_within(all->items[k], start)) {
            mrf_names_add(chosen, all->items[k]);
            found = true;
        }
    return found;
}

/* A name may hold commas itself, so the longest that starts the list is taken. */
static mrf_status choose(mrf_context *cx, const mrf_names *all, const char *list,
                         mrf_names *chosen) {
    while (*list) {
        const char *best = "";
        for (size_t k = 0; k < all->count; k++) {
            size_t length = strlen(all->items[k]);
            if (length > strlen(best) && strncmp(list, all->items[k], length) == 0 &&
                (!list[length] || list[length] == ','))
                best = all->items[k];
        }
        if (*best)
            mrf_names_add(chosen, best);
        else
            best = mrf_format(cx->arena, "%.*s", (int)strcspn(list, ","), list);
        if (mrf_names_find(all, best) == MRF_NO_NAME &&
            !(*best && choose_family(all, best, chosen)))
            return MRF_REFUSE(cx, "there is no variable '%.*s'; choose from %s",
                              (int)strcspn(list, ","), list,
                              mrf_join(cx->arena, all->items, all->count, MOST_LISTED));
        list += strlen(best);
        list += strspn(list, ", ");
    }
    return MRF_OK;
}

mrf_status inputs_variables(tool *t, const input *inputs, size_t count, const char ***names,
                            size_t *name_count) {
    const mrf_texts *lists = &t->options.summary.variables;
    mrf_names all = mrf_names_new(t->cx->arena), chosen = all;
    for (const input *in = inputs; in < inputs + count; in++)
        for (const mrf_column *c = in->draws->columns; c < in->draws->columns + in->draws->width;
             c++) {
            mrf_names_add(&all, c->name);
            if (!lists->count && (c->role == MRF_ROLE_PARAMETER || c->role == MRF_ROLE_STATISTIC))
                mrf_names_add(&chosen, c->name);
        }
    for (size_t k = 0; k < lists->count; k++)
        MRF_TRY(choose(t->cx, &all, lists->items[k], &chosen));
    MRF_TRY(mrf_check_memory(t->cx));
    *names = chosen.items;
    *name_count = chosen.count;
    if (chosen.count == 0)
        return MRF_FAIL(t->cx, "%s has no parameters; name its columns with --variables",
                        inputs->name);
    return MRF_OK;
}
