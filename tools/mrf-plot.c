/* Draws fields, draws and tables, alone or as the lettered panels of one figure. */
#include "common/options.h"
#include "plot/gnuplot.h"
#include "plot/panel.h"

#include "base/numeric.h"
#include "base/text.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PANELS = 26 };

/* The command line as it was typed, ending in NULL: parsing puts the original in another order. */
static char **words;

/* Parses the words from `*next` up to the next --panel, as a command line of their own. */
static mrf_status parse_panel(tool *whole, char ***next, tool *own) {
    char **first = *next - 1;
    bool operands_only = false;
    int count = 1;
    for (; first[count] && (operands_only || strcmp(first[count], "--panel") != 0); count++)
        operands_only |= strcmp(first[count], "--") == 0;
    *next = first[count] ? first + count + 1 : NULL;
    *own = (tool){.spec = whole->spec, .cx = whole->cx};
    optind = 0;
    MRF_TRY(options_parse(own, count, first));
    if (own->options.plot.panel)
        return MRF_REFUSE(own->cx, "write --panel in full");
    return MRF_OK;
}

static mrf_status inherit(mrf_context *cx, const mrf_options *shared, mrf_options *own) {
    for (mrf_option_id id = 0; id < OPT_COUNT; id++) {
        size_t times = mrf_is_given(own, id) ? 0 : shared->given[id].count;
        for (size_t i = 0; i < times; i++)
            MRF_TRY(mrf_set_option(cx, own, id, shared->given[id].items[i]));
    }
    return MRF_OK;
}

/* What comes before the first --panel is a panel if it names a file, and otherwise holds options
 * for the panels that do not give their own. */
static mrf_status parse_panels(tool *t, tool *panels, size_t *count) {
    char **next = words + 1;
    MRF_TRY(parse_panel(t, &next, panels));
    *count = !next || panels->operand_count > 0;
    const tool shared = *count ? (tool){0} : *panels;
    for (; next; ++*count) {
        if (*count == MOST_PANELS)
            return MRF_REFUSE(t->cx, "a figure has at most %d panels; make two", MOST_PANELS);
        MRF_TRY(parse_panel(t, &next, &panels[*count]));
        MRF_TRY(inherit(t->cx, &shared.options, &panels[*count].options));
    }
    return MRF_OK;
}

static mrf_status draw_figure(tool *t, tool *panels, size_t count, canvas *c) {
    size_t across = t->options.plot.across;
    if (!across)
        across = count == 4 ? 2 : 3;
    box area = {0, 0, 300, 220};
    if (count > 1)
        area = (box){0, 0, mrf_min(across, count) > 2 ? 180 : 230, 150};
    for (size_t i = 0; i < count; i++) {
        if (i % across == 0) {
            area.x = 0;
            area.y = c->height;
        }
        panel p = {.t = &panels[i], .canvas = c, .area = area};
        p.letter = count > 1 ? mrf_format(c->arena, "%c", 'a' + (int)i) : NULL;
        MRF_TRY(mrf_settle_options(t->cx, &panels[i].options));
        MRF_TRY(panel_draw(&p));
        area.x += p.area.width;
        c->width = fmax(c->width, area.x + 2);
        c->height = fmax(c->height, area.y + p.area.height);
    }
    return MRF_OK;
}

static mrf_status run(tool *t) {
    const char *path = t->options.output.path;
    tool *panels = MRF_NEW(t->cx->arena, tool, MOST_PANELS);
    size_t count;
    MRF_TRY(panels && words ? gnuplot_check_name(t->cx, path) : MRF_NO_MEMORY(t->cx));
    MRF_TRY(parse_panels(t, panels, &count));
    canvas c = {.arena = t->cx->arena, .script = tmpfile()};
    if (!c.script)
        return MRF_FAIL(t->cx, "cannot make a temporary file: %s", strerror(errno));
    mrf_status status = draw_figure(t, panels, count, &c);
    if (status == MRF_OK)
        status = gnuplot_render(t->cx, &c, path);
    fclose(c.script);
    return status;
}

static const mrf_option_id options[] = {
    OPT_OUTPUT,    OPT_PICTURE,   OPT_VARIABLES,    OPT_AGAINST, OPT_MODEL,   OPT_MAP,
    OPT_COLOUR_BY, OPT_TITLE,     OPT_LABEL,        OPT_X_LABEL, OPT_Y_LABEL, OPT_X_RANGE,
    OPT_Y_RANGE,   OPT_LOG,       OPT_HIGHEST_RANK, OPT_BINS,    OPT_PANEL,   OPT_ACROSS,
    SPACE_OPTIONS, INPUT_OPTIONS, OPT_END};

int main(int argc, char **argv) {
    static const tool_spec spec = {.name = "mrf-plot",
                                   .operands = "[FILE]... -o PICTURE",
                                   .purpose = "Draw fields, draws or tables, as PNG, SVG or PDF.",
                                   .options = options,
                                   .max_operands = SIZE_MAX,
                                   .run = run,
                                   .has_parts = true};
    if ((words = calloc((size_t)argc + 2, sizeof *words)))
        memcpy(words, argv, (size_t)argc * sizeof *words);
    int status = tool_main(&spec, argc, argv);
    free(words);
    return status;
}
