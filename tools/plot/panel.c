#include "panel.h"

#include "../summarize/reference.h"
#include "base/numeric.h"
#include "base/text.h"
#include "summary/families.h"

#include <string.h>

enum { TITLE_LINE = 14, MOST_VARIABLES = 24 };

box panel_open(panel *p, double width, double height, const key *k) {
    canvas *c = p->canvas;
    const char *title = p->t->options.plot.title;
    double x = p->area.x, top = p->area.y + 3, indent = p->letter ? 20 : 8;
    if (title || p->letter) {
        canvas_begin_page(c);
        if (p->letter)
            canvas_bold_text(c, x + 6, top + 6, TITLE_SIZE + 1, p->letter);
        if (title)
            canvas_text(c, x + indent, top + 6, LEFT, TITLE_SIZE,
                        text_within(c->arena, title, TITLE_SIZE, width - indent));
        canvas_end(c);
        top += TITLE_LINE;
    }
    /* Panels keep a line for the key even if they have none, so that their frames line up. */
    top +=
        fmax(key_draw(c, k, (box){x + indent, top, width - indent, 0}), p->letter ? KEY_LINE : 0);
    p->area.width = width;
    p->area.height = top - p->area.y + height;
    return (box){x, top, width, height};
}

void panel_caption(const panel *p, box part, const input *in) {
    canvas_begin_page(p->canvas);
    canvas_text(p->canvas, part.x, part.y + 6, LEFT, TEXT_SIZE,
                text_within(p->canvas->arena, in->label, TEXT_SIZE, part.width));
    canvas_end(p->canvas);
}

tiling panel_tile_by(panel *p, box tile, size_t count, size_t across, const key *k) {
    across = mrf_max(mrf_min(across, count), 1);
    double width = fmax(tile.width * (double)across, p->letter ? p->area.width : 0);
    box body = panel_open(p, width, tile.height * ceil((double)count / (double)across), k);
    return (tiling){{body.x, body.y, tile.width, tile.height}, across};
}

tiling panel_tile(panel *p, size_t count, size_t across, const key *k) {
    box tile = p->area;
    across = mrf_min(across, count);
    if (across > 1)
        tile.width = fmin(tile.width, across > 2 ? 170 : 230);
    if (count > 1)
        tile.height = fmin(tile.height, count > 2 * across ? 110 : 140);
    return panel_tile_by(p, tile, count, across, k);
}

box tile_at(const tiling *tiles, size_t index) {
    box cell = tiles->first;
    size_t row = index / tiles->across;
    cell.x += cell.width * (double)(index % tiles->across);
    cell.y += cell.height * (double)row;
    return cell;
}

axis panel_axis(const panel *p, direction d, const char *label) {
    const mrf_plot_options *options = &p->t->options.plot;
    axis a = axis_new(options->label[d] ? options->label[d] : label);
    a.log = options->log >> d & 1;
    return a;
}

static bool parse_end(const char *text, double *end) {
    return !*text || mrf_parse_number(text, end);
}

mrf_status panel_fix_axis(const panel *p, direction d, axis *a, double padding) {
    mrf_context *cx = p->t->cx;
    const char *range = p->t->options.plot.range[d];
    const char *colon = strchr(range, ':');
    if (a->log && a->low > a->high)
        return MRF_FAIL(cx, "no value of %s is positive; leave out --log", a->label);
    axis_pad(a, padding);
    if (!colon || !parse_end(mrf_format(cx->arena, "%.*s", (int)(colon - range), range), &a->low) ||
        !parse_end(colon + 1, &a->high))
        return MRF_REFUSE(cx, "--%c-range cannot be '%s'; use LOW:HIGH, as in 0:3", "xy"[d], range);
    if (!(a->high - a->low > 1e-12 * fabs(a->low)) || !isfinite(a->high - a->low) ||
        (a->log && a->low <= 0))
        return MRF_REFUSE(cx, "the axis of %s cannot run from %g to %g; give another --%c-range",
                          a->label, a->low, a->high, "xy"[d]);
    return MRF_OK;
}

static bool varies(const panel *p, const char *name, mrf_role role) {
    for (size_t i = 0; i < p->count; i++) {
        const mrf_column *c = mrf_draws_column(p->inputs[i].draws, name);
        if (c && c->role == role && !c->fixed && (!c->constant || c->has_prior))
            return true;
    }
    return false;
}

static void leave_out_families(panel *p) {
    size_t sizes[MRF_FAMILIES] = {0}, kept = 0, large = 0;
    const char *names[MRF_FAMILIES];
    mrf_count_families(p->variables, p->variable_count, sizes);
    for (size_t v = 0; v < p->variable_count; v++)
        if (mrf_large_family(sizes, p->variables[v]) == MRF_FAMILIES)
            p->variables[kept++] = p->variables[v];
    if (kept == 0 || kept == p->variable_count)
        return;
    for (size_t family = 0; family < MRF_FAMILIES; family++)
        if (sizes[family] >= MRF_LARGE_FAMILY)
            names[large++] = mrf_format(p->t->cx->arena, "%s.*", mrf_family_names[family]);
    mrf_warn(p->t->cx, "leaving out the %zu variables %s; see --variables%s",
             p->variable_count - kept, mrf_join(p->t->cx->arena, names, large, large),
             sizes[0] ? " and --picture reporters" : "");
    p->variable_count = kept;
}

/* Unless they are asked for, large families and constants are left out, and so are statistics from
 * joint pictures. */
static void narrow_variables(panel *p, bool joint) {
    size_t kept = 0;
    for (size_t v = 0; v < p->variable_count; v++)
        if (varies(p, p->variables[v], MRF_ROLE_PARAMETER) ||
            (!joint && varies(p, p->variables[v], MRF_ROLE_STATISTIC)))
            p->variables[kept++] = p->variables[v];
    if (kept)
        p->variable_count = kept;
    leave_out_families(p);
    if (p->variable_count > MOST_VARIABLES) {
        mrf_warn(p->t->cx, "drawing the first %d of %zu variables; choose others with --variables",
                 MOST_VARIABLES, p->variable_count);
        p->variable_count = MOST_VARIABLES;
    }
}

static mrf_status draw_tables(panel *p) {
    /* In the order of --picture's choices. */
    enum { OVERVIEW, TRACE, DENSITY, PAIRS, SCATTER, LINES, RANKS, REPORTERS };
    static mrf_status (*const pictures[])(panel *) = {draw_overview, draw_traces,   draw_densities,
                                                      draw_pairs,    draw_scatter,  draw_lines,
                                                      draw_ranks,    draw_reporters};
    size_t usual = PAIRS;
    for (size_t i = 0; i < p->count; i++)
        if (p->inputs[i].draws->origin == MRF_FROM_CHAINS)
            usual = OVERVIEW;
    size_t choice = tool_has(p->t, OPT_PICTURE) ? p->t->options.plot.picture : usual;
    if (choice == REPORTERS &&
        (p->t->options.summary.against || p->t->options.summary.variables.count))
        return MRF_REFUSE(
            p->t->cx, "--picture reporters draws them all; leave out --against and --variables");
    if (p->t->options.summary.against) {
        input *reference = MRF_NEW(p->t->cx->arena, input, 1);
        MRF_TRY(reference ? reference_read(p->t, reference) : MRF_NO_MEMORY(p->t->cx));
        p->quantiles = reference;
    }
    MRF_TRY(inputs_variables(p->t, p->inputs, p->count, &p->variables, &p->variable_count));
    if (!p->t->options.summary.variables.count && choice < LINES)
        narrow_variables(p, choice >= PAIRS);
    if ((choice == SCATTER || choice == LINES) && p->variable_count < 2)
        return MRF_REFUSE(p->t->cx, "--picture %s needs two columns, as in --variables X,Y",
                          mrf_given_text(&p->t->options, OPT_PICTURE));
    return pictures[choice](p);
}

typedef mrf_status picture(panel *p);

static picture *picture_for(const input *in) {
    if (in->draws)
        return draw_tables;
    if (in->mean)
        return in->mean->space->kind == MRF_GRID ? draw_grids : draw_networks;
    return report_column(in->report, "observed") < in->report->width ? draw_fit : NULL;
}

mrf_status panel_draw(panel *p) {
    mrf_context *cx = p->t->cx;
    input *inputs;
    MRF_TRY(inputs_read(p->t, &inputs, &p->count));
    p->inputs = inputs;
    picture *chosen = picture_for(&inputs[0]);
    if (!chosen)
        return MRF_FAIL(cx, "%s is a table of estimates; give mrf-plot the draws themselves",
                        inputs[0].name);
    for (size_t i = 1; i < p->count; i++)
        if (picture_for(&inputs[i]) != chosen || chosen == draw_fit)
            return MRF_FAIL(cx, "%s and %s cannot share a picture; put --panel between them",
                            inputs[0].name, inputs[i].name);
    if (chosen != draw_tables &&
        (tool_has(p->t, OPT_PICTURE) || p->t->options.summary.variables.count))
        return MRF_REFUSE(cx, "%s holds no draws; leave out --picture and --variables",
                          inputs[0].name);
    MRF_TRY(chosen(p));
    return mrf_check_memory(cx);
}
