/* What a plain table is taken for, and what is said about it. */
#include "../support/check.h"
#include "../support/reading.h"

#define GRID                                                                                       \
    { .kind = MRF_GRID }
#define NETWORK                                                                                    \
    { .kind = MRF_NETWORK }
#define PLAIN                                                                                      \
    { 0 }

TEST(repeats_loops_and_weights_are_counted) {
    CHECK_READINGS(
        cx, {"from,to\na,b\na,b\nb,c\n", "a-b b-c", "listed again, and counted once: 1", PLAIN},
        {"from,to\na,b\nb,a\n", "a-b", "both directions, and counted once (see --directed): 1",
         PLAIN},
        {"from,to\na,b\nb,a\n", "a>b b>a", NULL, {.directed = true}},
        {"from,to\na,a\nb,c\n", "b-c a", "self-loops, left out: 1", PLAIN},
        {"from,to,weight\na,b,2\nb,c,-1\nc,d,0\n", "a-b b-c d",
         "weights other than 1, each taken for a tie (see --threshold): 2", PLAIN},
        {"from,to,weight\na,b,2\nb,c,1\n", "a-b c", NULL, {.thresholded = true, .threshold = 2}},
        {"from,to,w\na,b,2\n", "a b", "no value reaches", {.thresholded = true, .threshold = 3}},
        {"from,to,tie\na,b,1\nb,c,NA\n", "a-b b-c?", NULL, PLAIN},
        {"from,to,tie\na,b,1\nb,c,\n", "a-b b-c?", "empty value, taken for missing ties: 1", PLAIN},
        {"1 2\n2 4\n", "1-2 2-4 3 5", NULL, {.overlay.nodes = 5}},
        {"0 1\n1 3\n", "0-1 1-3 2", NULL, {.overlay.nodes = 4}});
}

TEST(direction_is_never_dropped_in_silence) {
    CHECK_READINGS(
        cx, {"0 1 0\n0 0 1\n0 0 0\n", "1>2 2>3", NULL, NETWORK},
        {"0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3", NULL, NETWORK},
        {"0 2\n1 0\n", "1>2 2>1", "weights", {.layout = MRF_MATRIX}},
        {"# Directed graph: web\n# FromNodeId ToNodeId\n0 1\n2 1\n", "0>1 2>1", NULL, PLAIN},
        {"Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b b>c c>b", NULL, PLAIN},
        {",a,b,c\na,,,\nb,1,,\nc,0,1,\n", "a-b b-c", NULL, PLAIN});
}

TEST(a_matrix_is_told_from_an_edge_list) {
    CHECK_READINGS(cx, {",a,b\na,0,1\nb,1,0\n", "a-b", NULL, PLAIN},
                   {"a,b,1\nb,c,1\nc,a,1\n", "a-b a-c b-c", NULL, PLAIN},
                   {"1 2 1\n2 3 1\n3 4 1\n", "1-2 2-3 3-4", NULL, NETWORK},
                   {"0 1 2\n2 0 1\n1 2 0\n", NULL, "--layout edges or --layout matrix", NETWORK},
                   {"0 1 2\n2 0 1\n1 2 0\n", "0-1 0-2", "weights", {.layout = MRF_EDGE_LIST}},
                   {"0,1,2\n1,1,3\n2,2,4\n3,3,4\n", NULL, "--header index", NETWORK},
                   {"1 -1 1\n1  -1\n-1 1 \n", "1 -1 1 / 1 NA -1 / -1 1 NA", "each space", GRID},
                   {"1 2 3\n2 3 1\n3 1 2\n", NULL, "--as grid or --as network", PLAIN},
                   {"from,to\na,b\n", NULL, "this is an edge list, and a grid is wanted", GRID},
                   {"a b c\nb c\nd\n", "a-b a-c b-c d", NULL, {.layout = MRF_LISTS}},
                   {"#-c\n# GMT Mon\n# \n1 2 3\n2\n3\n", "1-2 1-3", NULL, PLAIN},
                   {"1 2\n1 3\n3 4\n4 5\n5 1.200\n", "1 2 / 1 3 / 3 4 / 4 5 / 5 1.2",
                    "not an edge list", PLAIN},
                   {",x,y,z\na,0,1,1\nb,1,0,0\n", NULL, "two modes", NETWORK});
}

TEST(a_matrixs_labels_are_found) {
    CHECK_READINGS(cx, {",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", "a-b b-c", NULL, PLAIN},
                   {",ZOË,BOB\nZoë,0,1\nBob,1,0\n", "Zoë-Bob", NULL, PLAIN},
                   {"\"X1m\" \"b.c\"\n\"1m\" 0 1\n\"b c\" 1 0\n", "1m-b c", NULL, PLAIN},
                   {"a,b,c,\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "a-b b-c", NULL, PLAIN},
                   {"10 20 30\n10 0 1 0\n20 1 0 1\n30 0 1 0\n", "10-20 20-30", NULL, PLAIN},
                   {",10,20,30\n10,,1,0\n20,1,,1\n30,0,1,\n", "10-20 20-30", NULL, PLAIN},
                   {",1,0\n1,,1\n0,1,\n", "1-2 2-3", NULL, NETWORK},
                   {",1,0,0\n1,0,1,1\n0,1,0,0\n0,1,0,0\n", "1-2 2-3 2-4", NULL, NETWORK},
                   {",5,7\n5,,3\n7,3,\n", "1-2 1-3 2-3", "weights", NETWORK},
                   {",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2\n", "a-b",
                    "'Total' holds words or totals", PLAIN},
                   {",a,b\na,0,1\nc,1,0\n", NULL, "the column 'b' has no row", NETWORK},
                   {"     [,1] [,2]\n[1,]    1   -1\n[2,]   -1    1\n", "1 -1 / -1 1", NULL, GRID},
                   {"0,1,2\n1,-1,1\n1,1,1\n", "1 -1 1 / 1 1 1", "--header no keeps it", GRID},
                   {"0,1,-1\n1,1,1\n2,-1,1\n", "1 -1 / 1 1 / -1 1", "--header no keeps it", GRID},
                   {"0,1,-1\n1,1,1\n2,-1,1\n",
                    "0 1 -1 / 1 1 1 / 2 -1 1",
                    NULL,
                    {.kind = MRF_GRID, .header = MRF_NO}});
}

TEST(a_doubtful_first_row_or_column_is_asked_about) {
    static const char names[] = "who,whom\na,b\nb,c\nc,d\nd,a\n",
                      counted[] = "0,5,6\n1,6,7\n2,7,5\n";
    CHECK_READINGS(
        cx, {names, NULL, "--header yes or --header no", PLAIN},
        {names, "a-b a-d b-c c-d", NULL, {.header = MRF_YES}},
        {"node1,node2\na,b\nb,c\n", "a-b b-c", NULL, PLAIN},
        {counted, NULL, "--header index or --header no", NETWORK},
        {counted, "5-6 5-7 6-7", NULL, {.kind = MRF_NETWORK, .header = MRF_NO, .indexed = true}},
        {"0,1\n5,6\n6,7\n", "5-6 6-7", "taken for a header", NETWORK},
        {"0,1\n1,2\n2,3\n", "0-1 1-2 2-3", "taken for a tie", NETWORK});
}

TEST(relations_are_never_merged_in_silence) {
    static const char rows[] = "from,to,relation\na,b,work\nb,c,kin\n";
    static const char columns[] = "from,to,work,kin\na,b,1,0\nb,c,0,1\n";
    CHECK_READINGS(cx, {rows, NULL, "2 relations (work, kin)", PLAIN},
                   {rows, "b-c a", NULL, {.relation = "kin"}},
                   {rows, "a-b b-c", NULL, {.relation = "all"}},
                   {rows, NULL, "there are: work, kin", {.relation = "love"}},
                   {columns, NULL, "2 relations (work, kin)", PLAIN},
                   {columns, "b-c a", "value 0", {.relation = "kin"}});
}

TEST(numbers_are_read_as_each_country_writes_them) {
    CHECK_READINGS(
        cx, {"1.234,5;2\n-0,5;3\n", "1234.5 2 / -0.5 3", NULL, GRID},
        {"\"1,234.5\",2\n\xe2\x88\x92"
         "1,3\n",
         "1234.5 2 / -1 3", NULL, GRID},
        {"(0.5),1\n2,1.5-\n3,4\n", "-0.5 1 / 2 -1.5 / 3 4", NULL, GRID},
        {"1;2\n(1.234,5);3\n", "1 2 / -1234.5 3", NULL, GRID},
        {"1,2\n3,4\n5,(-0.5)\n", NULL, "'(-0.5)' in column 2 is not a number", GRID},
        {"1,2\n3,4\n5,－６．５\n", "1 2 / 3 4 / 5 -6.5", NULL, GRID},
        {"1,2\n3,4\n5,六六六六六六六六六六六六六六\n", NULL, "六?' in column 2 is not", GRID},
        {"0,5 1,5\n2,5 3\n", "0.5 1.5 / 2.5 3", NULL, GRID},
        {"1,234\t2\n5\t3\n", NULL, "--decimal comma or --decimal point", GRID},
        {"1,234\t2\n5\t3\n", "1.234 2 / 5 3", NULL, {.kind = MRF_GRID, .decimal = ','}},
        {"TRUE,nan,#N/A\nFALSE,,1\n", "1 NA NA / 0 NA 1", NULL, GRID},
        {"1.0e+00 2.0e+00\n2.0e+00 1.2e+01\n", "1-2 2-12", NULL, NETWORK},
        {"1\t1,200\n1\t2\n2\t1200\n", "1-2 1-1200 2-1200", NULL, NETWORK},
        {"a b {'weight': 0}\nb c {'note': 'x y', 'weight': 1}\n", "b-c a", "value 0", NETWORK},
        {"# a b\n1 2\n3 4\n", "a b / 1 2 / 3 4", NULL, {.content = MRF_TABLE}},
        {"# chain draw a\n0 0 5\n0 1 6\n", ".chain .iteration a / 0 0 5 / 0 1 6", NULL, PLAIN},
        {"\".chain\" \"a\"\n\"1\" 1 0,5\n\"2\" 1 1,5\n", ".chain a / 1 0.5 / 1 1.5", NULL, PLAIN},
        {"chain,draw,a\n-,-,(km)\n0,0,5\n", ".chain .iteration a / 0 0 5", "taken for units",
         PLAIN},
        {".chain,a\n1,(5)\n1,(6)\n", NULL, ":2: '(5)' in column 2 is not a number", PLAIN});
}

TEST(a_name_is_one_node_however_it_is_encoded) {
    CHECK_READINGS(
        cx, {"from,to\nZoe\xcc\x88,a\nZo\xc3\xab,b\n", "Zoë-a Zoë-b", NULL, PLAIN},
        {"from,to\nZo\xeb,a\nZo\xc3\xab,b\n", "Zoë-a Zoë-b", ":2: not UTF-8", PLAIN},
        {"from,to\n\xff,a\n", "я-a", NULL, {.encoding = "CP1251"}},
        {"from,to\n\x81,a\n", NULL, "--encoding", PLAIN},
        {"from,to\nBob,a\nbob.,b\n", "Bob-a bob.-b", "'Bob' and 'bob.' are taken for two nodes",
         PLAIN},
        {"name,town\na,York\nb,\xef\xbc\xb9ork\n", "a b; town: York Ｙork", "two values of town",
         PLAIN},
        {"from,to\n#a,b\nb,#c\n# no tie\n", "#a-b b-#c", ":2: this line is taken for a row", PLAIN},
        {"from,to\n#1,b\nb,c\n", "b-c", ":2: this line is taken for a comment", PLAIN},
        {"name\nAnn Lee\nBob\n", "Ann Lee Bob", NULL, PLAIN});
}
