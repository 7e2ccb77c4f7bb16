/* Every column of a table is used or named, and a reading that has a rival is refused. */
#include "../support/check.h"
#include "../support/reading.h"

#include "base/numeric.h"
#include "base/rng.h"
#include "base/text.h"

#include <string.h>

#define PLAIN                                                                                      \
    { 0 }
#define GRID                                                                                       \
    { .kind = MRF_GRID }
#define NETWORK                                                                                    \
    { .kind = MRF_NETWORK }
#define DIRECTED                                                                                   \
    { .kind = MRF_NETWORK, .directed = true }
#define LISTS                                                                                      \
    { .layout = MRF_LISTS, .directed = true }
#define WITH(option, text)                                                                         \
    { .kind = MRF_NETWORK, .chosen[option] = (text) }

TEST(the_ends_are_found_wherever_they_stand) {
    static const char twice[] = "source,target,from,to\na,b,1,5\nb,c,2,5\n";
    CHECK_READINGS(
        cx,
        {"day,sender_id,receiver_id,subject\n2021-05-01,7,8,x\n2021-05-02,8,9,y\n", "7>8 8>9",
         "ignored: day, subject", DIRECTED},
        {"firm,ego_no,alter_no,year\nZ,1,2,1999\nZ,2,3,1999\n", "1-2 2-3", "ignored: firm, year",
         PLAIN},
        {"id,startNode,endNode\n50,1,2\n51,2,3\n", "1-2 2-3", "ignored: id", PLAIN},
        {"Target,Source\nb,a\nc,b\n", "a>b b>c", NULL, DIRECTED},
        {"importer,exporter\nb,a\nc,b\n", "a>b b>c", NULL, DIRECTED},
        {"edge,u,v,key\n1,1,2,0\n2,2,3,0\n3,3,4,0\n4,4,1,0\n", "1-2 1-4 2-3 3-4",
         "ignored: edge, key", NETWORK},
        {"x,a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n", "a-b b-c", "totals",
         NETWORK},
        {"trips,from_port,to_port\n1,1,2\n1,2,3\n1,3,4\n1,4,2\n", "1-2 2-3 2-4 3-4", NULL, NETWORK},
        {"hours,mentor,mentee\n1,2,3\n1,3,4\n1,4,5\n1,5,3\n", "2-3 3-4 3-5 4-5", NULL, NETWORK},
        {"from_id,to_id,from_name,to_name\n1,2,a,b\n2,3,b,c\n", "1-2 2-3",
         "ignored: from_name, to_name", PLAIN},
        {"source,from,to\nweb,a,b\nbook,b,c\n", "a-b b-c", "ignored: source", PLAIN},
        {twice, NULL, "--ends source,target or --ends from,to", PLAIN},
        {twice, "a-b b-c", "ignored: from, to", {.chosen = {"source,target", "none"}}},
        {"2021-01-05,a,b\n2021-01-05,b,c\n2021-01-06,c,a\n", NULL, "--ends 1,2 or --ends 2,3",
         NETWORK},
        {"x,a,b\nx,b,c\ny,c,a\n", "a-b a-c b-c", "ignored: 1", WITH(MRF_ENDS, "2,3")},
        {"from,to\na,b\n", NULL, "'whom', which is no column; this row has: from, to",
         WITH(MRF_ENDS, "from,whom")},
        {",a,b\na,0,1\nb,1,0\n", NULL, "--sheet has no meaning", WITH(MRF_SHEET, "2")},
        /* These have one reading. */
        {"player,opponent,goals\n1,2,1\n2,3,1\n3,4,1\n4,1,1\n", "1-2 1-4 2-3 3-4", NULL, NETWORK},
        {"who,whom,age1,age2\n1,2,30,31\n2,3,31,40\n", "1-2 2-3", "ignored: age1, age2", NETWORK},
        {"1 2 1\n2 3 1\n1 3 1\n3 4 1\n", "1-2 1-3 2-3 3-4", NULL, NETWORK});
}

#define DYADS(head, a, b)                                                                          \
    head "\np,q," a "\np,r," b "\np,s," b "\nq,r," a "\nq,s," b "\nr,s," a "\n"

TEST(a_row_that_says_no_is_no_tie) {
    static const char path[] = "p-q q-r r-s", some[] = "from,to,close\na,b,yes\nb,c,no\n";
    CHECK_READINGS(
        cx, {DYADS("from,to,wave,present", "2,1", "2,0"), path, "ignored: wave", PLAIN},
        {DYADS("from,to,friend", "yes", "no"), path, "value 0", PLAIN},
        {DYADS("von,nach,kennt", "Ja", "Nein"), path, "value 0", {.header = MRF_YES}},
        {DYADS("from,to,met", "Y", "N"), path, "value 0", PLAIN},
        {DYADS("pupil,other,friend", "1", "0"), path, "value 0", NETWORK},
        {DYADS("student,classmate,friend", "TRUE", "FALSE"), path, "value 0", PLAIN},
        {DYADS("from,to,km,visits", "3,2", "5,0"), path, "ignored: km", PLAIN},
        {DYADS("from,to,n,tie", "4,1", "4,0"), NULL, "--values tie or --values n", PLAIN},
        {DYADS("from,to,n,tie", "4,1", "4,0"), path, "ignored: n", WITH(MRF_VALUES, "tie")},
        {DYADS("from,to,weight,met", "4,1", "4,0"), NULL, "--values weight or --values met", PLAIN},
        {DYADS("from,to,status", "allies", "strangers"), NULL, "'status' may say which are ties",
         PLAIN},
        {"id,from,to,letters\n1,a,b,3\n2,b,c,0\n", "a-b c", "ignored: id", PLAIN},
        {some, NULL, "--values close if its values do, or --values none", PLAIN},
        {some, "a-b c", "value 0", WITH(MRF_VALUES, "close")},
        {some, "a-b b-c", "ignored: close", WITH(MRF_VALUES, "none")},
        {"from,to,friend\na,b,yes\nb,c,no\nc,d,maybe\n", NULL, "'maybe'", PLAIN},
        {"from,to,km,topic\na,b,5,x\nb,c,1,y\n",
         "a-b c",
         "ignored: topic",
         {.thresholded = true, .threshold = 2}},
        {"from,to,tie\na,b,1\nb,a,0\n", "a-b", "as ties and with 0", PLAIN},
        /* These have one reading. */
        {"from,to,weight,same_class\na,b,1,0\nb,c,1,1\n", "a-b b-c", "ignored: same_class", PLAIN},
        {"from,to,time\na,b,0\nb,c,20\n", "a-b b-c", "ignored: time", PLAIN},
        {"from,to,sex\na,b,F\nb,c,F\n", "a-b b-c", "ignored: sex", PLAIN});
}

TEST(a_nomination_sheet_keeps_every_choice) {
    static const char all[] = "1>2 1>3 2>1 3>1 3>2 3>4",
                      numbered[] = "id,p1,p2\n1,2,3\n2,3,1\n3,1,2\n";
    static const char two[] = "id,friend1,friend2,advice1,advice2\n1,2,3,3,\n2,1,,,\n3,,,2,1\n";
    CHECK_READINGS(
        cx, {"id,friend1,friend2,friend3\n1,2,3,\n2,1,NA,NA\n3,4,1,2\n4,,,\n", all, NULL, DIRECTED},
        {"id,friend1,friend2,friend3\n1,2,3,0\n2,1,0,0\n3,4,1,2\n4,0,0,0\n", all, "nobody: 0",
         DIRECTED},
        {"id,Q5_1,Q5_2,Q5_3\n1,2,3,99\n2,1,99,99\n3,4,1,2\n4,99,99,99\n", all, "nobody: 99",
         DIRECTED},
        {"id,friend1,friend2,friend3\n1,2.0,3.0,\n2,1.0,,\n3,4.0,1.0,2.0\n4,,,\n", all, NULL,
         LISTS},
        {"Wave 1\nid,friend1,friend2,friend3\n1,2,3\n2,1\n3,4,1,2\n4\n", all, "title", LISTS},
        {"id,year,age,friend1,friend2\n1,2,3,2,\n2,1,3,3,1\n3,2,1,,\n",
         "1>2 2>1 2>3; year: 2 1 2; age: 3 3 1", NULL, DIRECTED},
        {"id,year,age,friend1,friend2\n1,2,3,2,\n2,1,3,3,1\n3,2,1,,\n",
         "1>2 2>1 2>3; year: 2 1 2; age: 3 3 1", NULL, LISTS},
        {"sex,name,First choice,Second choice\nF,Al,Bo,Cy\nM,Bo,Al,-\n",
         "Al>Bo Al>Cy Bo>Al; sex: F M NA", "have no row", DIRECTED},
        {two, NULL, "2 relations (friend, advice)", DIRECTED},
        {two, "1>3 3>1 3>2", NULL, {.directed = true, .kind = MRF_NETWORK, .relation = "advice"}},
        {"id,friend1,friend2\n1,2,\n2,1,\n1,3,2\n", NULL, "'1' has a row already", DIRECTED},
        {numbered, NULL, "--ends p1,p2 or --layout lists", NETWORK},
        {numbered, "1-2 1-3 2-3", "both directions", WITH(MRF_ENDS, "id,p1:p2")},
        {"al,bo,cy\nbo,al,\ncy,bo,al\n", NULL, "--layout lists", NETWORK},
        {"1,2,3\n2,1,\n3,4,1\n4,3,\n5,1,2\n", NULL, "--layout lists", NETWORK},
        {"al bo cy\nbo al\ncy bo\ndi al\n", NULL, "--layout lists", NETWORK},
        {"name,friend1,friend2\nAl,Bo,999\nBo,nobody,\n", "Al>Bo", "nobody: 999, nobody", DIRECTED},
        {"Q1,Q2_1,Q2_2\nYou,First,Second\n\"{\"\"ImportId\"\":1}\",a,b\nAl,Bo,Cy\nBo,Al,\nCy,,\n",
         "Al>Bo Al>Cy Bo>Al", "Qualtrics", DIRECTED},
        /* These are edge lists. */
        {"id,node1,node2\n1,2,3\n2,3,1\n3,1,2\n4,1,5\n", "1-2 1-3 1-5 2-3", "ignored: id", NETWORK},
        {"from,to,w1,w2\n1,2,3,4\n2,3,4,1\n3,4,1,2\n", "1-2 2-3 3-4", "ignored: w1, w2", NETWORK});
}

TEST(a_name_stays_a_name) {
    CHECK_READINGS(
        cx, {"from,to\nNan,Al\nAl,Na\n", "Nan-Al Al-Na", NULL, PLAIN},
        {"Na,Al\nAl,Na,Nan\n", "Na>Al Al>Na Al>Nan", NULL, LISTS},
        {"from,to\nNA,Peru\nChad,NA\n", "NA-Peru NA-Chad", "NA is taken for a name", PLAIN},
        {"from,to\nEU,NA\nAS,EU\n", "EU-NA EU-AS", "NA is taken for a name", PLAIN},
        {"\"from\",\"to\"\n\"Al\",\"NA\"\n\"Bo\",NA\n", "Al-NA Bo", "fewer than two", PLAIN},
        {"from,to\nAl,Bo\nCy,NA\nDi,-\n", "Al-Bo Cy Di", "NA is taken for no name", PLAIN},
        {"from,to\n007,7\n1.10,1.1\n", "007-7 1.10-1.1", NULL, PLAIN},
        {"name,room,part,fee\na,007,1.1,2.50\nb,7,1.10,3.00\n",
         "a b; room: 007 7; part: 1.1 1.10; fee: 2.5 3", NULL, PLAIN},
        {"Al Fox    Bo\nBo        Cy de Wit\n", "Al Fox-Bo Bo-Cy de Wit", "part of a name",
         NETWORK},
        {"Al Fox Bo Elk\nBo Elk Cy Yak\nCy Yak Al Fox\n", NULL, "put them in quotes", NETWORK},
        {"(0, 1) (1, 1) 1\n(1, 1) (2, 1) 1\n", "(0, 1)-(1, 1) (1, 1)-(2, 1)", NULL, NETWORK},
        {"('a', 1) ('b', 2) {}\n('b', 2) ('c', 1) {}\n", "('a', 1)-('b', 2) ('b', 2)-('c', 1)",
         NULL, NETWORK},
        {"from,to\nAl,Bo\n,Cy\nCy,Bo\n", NULL, "the name above", PLAIN},
        {"from,to\nAl,Bo\nfrom,to\nBo,Cy\n", "Al-Bo Bo-Cy", "repeat the header", PLAIN},
        {"from,to\nAl,Bo;Cy\nBo,Cy\n", NULL, "'Bo;Cy' seems to name several", PLAIN},
        {"from,to\n\"Lee, Bo\",Bo\n", "Lee, Bo-Bo", NULL, PLAIN},
        {"id,friends\n1,2 3\n2,3\n3,1\n", NULL, "'2 3' seems to name several", NETWORK},
        /* Numbers in columns have single blanks too. */
        {" 1  2 1\n 2  3 1\n 3  4 1\n 4  1 1\n", "1-2 1-4 2-3 3-4", NULL, NETWORK});
}

TEST(what_a_list_says_of_itself_is_heeded) {
    CHECK_READINGS(
        cx, {"Source,Target,Type\na,b,Orienté\nb,c,Non orienté\n", "a>b b>c c>b", NULL, PLAIN},
        {"Source,Target,Type\na,b,Gerichtet\n", "a>b", NULL, PLAIN},
        {"from,to,directed\na,b,TRUE\n", "a>b", NULL, PLAIN},
        {"Source,Target,Type\na,b,Directed\nb,c,Both\n", NULL, "'Both' is not a direction", PLAIN},
        {"4 5\n1 2\n1 3\n2 3\n2 4\n3 4\n", "1-2 1-3 2-3 2-4 3-4", "count the nodes", NETWORK},
        {"6 4\n0 1\n1 2\n0 2\n2 3\n", "0-1 0-2 1-2 2-3 4 5", "count the nodes", NETWORK},
        {"5 5 3\n1 2 1\n2 3 1\n3 4 1\n", "1-2 2-3 3-4 5", "count the nodes", NETWORK},
        {"4 3\n1 2\n2 3\n1 4\n", NULL, "or count the nodes", NETWORK},
        {"1 3\n1 2\n2 3\n3 4\n", "1-2 1-3 2-3 3-4", NULL, NETWORK});
}

TEST(a_row_may_be_a_pixel) {
    static const char two[] = "x,y,oak,ash\n1,1,1,0\n2,1,0,0\n1,2,1,1\n2,2,1,0\n";
    CHECK_READINGS(
        cx,
        {"row,col,value\n1,1,5\n1,2,6\n1,3,7\n2,1,8\n2,2,9\n2,3,4\n", "5 6 7 / 8 9 4", NULL, PLAIN},
        {"sick,col,row\nyes,2,1\nno,1,1\nyes,1,2\n", "0 1 / 1 NA", NULL, GRID},
        {"0.5 9.5 1\n1.5 9.5 0\n2.5 9.5 1\n0.5 8.5 0\n1.5 8.5 0\n2.5 8.5 1\n", "1 0 1 / 0 0 1",
         "x and y", GRID},
        {"plot,lon,lat,v\na,0.33,5,1\nb,0.67,5,2\nc,1,5,3\nd,0.33,6,4\ne,0.67,6,5\nf,1,6,6\n",
         "1 2 3 / 4 5 6", "0.335 apart in lon and 1 in lat", GRID},
        {two, NULL, "--values oak or --values ash", GRID},
        {two, "0 0 / 1 0", "ignored: oak", {.kind = MRF_GRID, .chosen[MRF_VALUES] = "ash"}},
        {"e,n,v\n1,1,3\n2,1,4\n",
         "3 4",
         NULL,
         {.kind = MRF_GRID, .chosen[MRF_COORDINATES] = "e,n"}},
        {"row,col,v\n1,1,5\n1,2,6\n1,1,7\n", NULL, ":4: this place has a row already", GRID},
        {"x,y,v\n0,0,5\n1,0,6\n2.5,0,7\n3.9,1,2\n", "5 / 6 / 7 / 2", "no even lattice", GRID},
        {"plot,range,row,sick\n1,1,1,1\n2,2,1,0\n3,3,1,1\n4,1,2,1\n5,2,2,0\n6,3,2,1\n",
         "1 0 1 / 1 0 1", "'range' and 'row' are taken", GRID},
        {"count,POINT_Y,POINT_X\n4,9,1\n5,9,2\n6,8,1\n8,8,2\n", "4 5 / 6 8", NULL, GRID},
        {"101\n001\n", NULL, "each digit", GRID},
        {"place,v\nAyr,1\nEly,0\n", "1 / 0", "first column is ignored", GRID},
        /* These are matrices. */
        {"Reihe,P1,P2\n1,0,0\n2,1,0\n", "0 0 / 1 0", NULL, GRID},
        {"id,c1,c2\n1,0,0\n2,1,0\n", "0 0 / 1 0", NULL, GRID},
        {"0 0 1\n1 0 0\n0 1 1\n1 1 0\n", "0 0 1 / 1 0 0 / 0 1 1 / 1 1 0", NULL, GRID},
        {"1 1 5\n2 1 6\n1 2 7\n2 2 8\n",
         "1 1 5 / 2 1 6 / 1 2 7 / 2 2 8",
         NULL,
         {.kind = MRF_GRID, .layout = MRF_MATRIX}});
}

/* A random network, in a random layout. */

enum { NODES = 7, MOST_COLUMNS = 8, TRIALS = 4000 };
typedef enum { FROM, TO, VALUE, ID, DATE, REMARK, AMOUNT } role;

#define PICK(rng, ...)                                                                             \
    ((const char *[]){__VA_ARGS__})[mrf_below(rng, MRF_COUNT(((const char *[]){__VA_ARGS__})))]

typedef struct {
    const char *names[NODES], *headings[MOST_COLUMNS], *separator, *yes, *no;
    role roles[MOST_COLUMNS];
    size_t width;
    bool tied[NODES][NODES], every_dyad;
} layout;

static void shuffle_into(mrf_rng *rng, layout *l, role new, const char *heading, bool anywhere) {
    size_t at = anywhere ? mrf_below(rng, l->width + 1) : l->width;
    for (size_t i = l->width++; i > at; i--) {
        l->roles[i] = l->roles[i - 1];
        l->headings[i] = l->headings[i - 1];
    }
    l->roles[at] = new;
    l->headings[at] = heading;
}

static layout random_layout(mrf_rng *rng) {
    static const char *const names[][NODES] = {
        {"1", "2", "3", "4", "5", "6", "7"},
        {"0", "10", "200", "3", "41", "5", "66"},
        {"Nan", "Na", "Al Fox", "Zoë", "O'Hara", "Lee, Bo", "no"},
        {"007", "7", "1.10", "1.1", "07", "70", "1e3"},
        {"P1", "P2", "P3", "P4", "P5", "P6", "P7"},
        {"(0, 1)", "a;b", "x|y", "TRUE", "Total", "#5", "id"}};
    static const char *const ends[][2] = {
        {"from", "to"}, {"Source", "Target"}, {"sender_id", "receiver_id"}, {"egoNo", "alterNo"},
        {"i", "j"},     {"node1", "node2"},   {"from_port", "to_port"},     {"wer", "wen"}};
    layout l = {.separator = PICK(rng, ",", ";", "\t"), .every_dyad = mrf_below(rng, 3) == 0};
    size_t pair = mrf_below(rng, MRF_COUNT(ends));
    bool worded = mrf_toss(rng);
    memcpy((void *)l.names, (const void *)names[mrf_below(rng, MRF_COUNT(names))], sizeof l.names);
    l.yes = worded ? "yes" : "1";
    l.no = worded ? "no" : "0";
    shuffle_into(rng, &l, FROM, ends[pair][0], false);
    shuffle_into(rng, &l, TO, ends[pair][1], pair < 7);
    if (l.every_dyad)
        shuffle_into(rng, &l, VALUE, PICK(rng, "tie", "present", "met", "friend"), true);
    const char *const extras[] = {[ID] = "id",
                                  [DATE] = "date",
                                  [REMARK] = "remark",
                                  [AMOUNT] = PICK(rng, "km", "n", "weight")};
    for (role extra = ID; extra <= AMOUNT; extra++)
        if (mrf_below(rng, 3) == 0)
            shuffle_into(rng, &l, extra, extras[extra], true);
    for (size_t i = 0; i < NODES; i++)
        for (size_t k = 0; k < NODES; k++)
            l.tied[i][k] = k == (i + 1) % NODES || (i != k && mrf_below(rng, 4) == 0);
    return l;
}

static const char *text_of(mrf_arena *arena, mrf_rng *rng, const layout *l) {
    const char *text = "";
    for (size_t c = 0; c < l->width; c++)
        text = mrf_format(arena, "%s%s%s", text, l->headings[c],
                          c + 1 < l->width ? l->separator : "\n");
    for (size_t dyad = 0, row = 0; dyad < (size_t)NODES * NODES; dyad++) {
        size_t i = dyad / NODES, k = dyad % NODES;
        if (i == k || !(l->tied[i][k] || l->every_dyad))
            continue;
        const char *const cells[] = {l->names[i],
                                     l->names[k],
                                     l->tied[i][k] ? l->yes : l->no,
                                     mrf_format(arena, "%zu", ++row),
                                     PICK(rng, "2020-01-02", "2020-03-04"),
                                     PICK(rng, "late", "by post", "seen twice"),
                                     PICK(rng, "1", "2", "3", "4", "5")};
        for (size_t c = 0; c < l->width; c++) {
            const char *cell = cells[l->roles[c]], *quote = strpbrk(cell, "#,;|") ? "\"" : "";
            text = mrf_format(arena, "%s%s%s%s%s", text, quote, cell, quote,
                              c + 1 < l->width ? l->separator : "\n");
        }
    }
    return text;
}

static bool is_as_written(const layout *l, const whole_stream *back) {
    const mrf_space *space = back->header.space;
    size_t ties = 0, found = 0;
    for (size_t dyad = 0; dyad < (size_t)NODES * NODES; dyad++)
        ties += l->tied[dyad / NODES][dyad % NODES];
    for (size_t t = 0; t < back->fields->ties.count; t++) {
        mrf_dyad dyad = back->fields->ties.dyads[t];
        size_t i =
            mrf_find_name(l->names, NODES, mrf_node_name(space, mrf_from(dyad), &(mrf_numeral){0}));
        size_t k =
            mrf_find_name(l->names, NODES, mrf_node_name(space, mrf_to(dyad), &(mrf_numeral){0}));
        found += i < NODES && k < NODES && l->tied[i][k];
    }
    return space->nodes == NODES && found == ties && back->fields->ties.count == ties &&
           back->fields->missing.count == 0;
}

TEST(a_network_in_any_layout_is_read_as_it_was_written_or_refused) {
    scratch_file file = scratch_new();
    mrf_arena *root = cx->arena;
    size_t read = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        mrf_rng rng = mrf_rng_from(trial);
        cx->arena = mrf_arena_new(root);
        layout l = random_layout(&rng);
        const char *text = text_of(cx->arena, &rng, &l);
        whole_stream back;
        scratch_fill(&file, text, strlen(text));
        mrf_set_message(cx, "%.200s", text);
        check_about("trial %zu: %s", (size_t)trial, cx->message);
        if (stream_load(cx, file.path, &(mrf_read_options)DIRECTED, &back) == MRF_OK) {
            CHECK(is_as_written(&l, &back));
            read++;
        }
        mrf_arena_free(cx->arena);
    }
    cx->arena = root;
    check_about("%zu were read", read);
    CHECK(read > TRIALS * 3 / 4);
}
