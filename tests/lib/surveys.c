/* Reports, counts and trials, as they are read. */
#include "../support/check.h"
#include "../support/reading.h"

#define ALL .scope = MRF_SCOPE_ALL
#define OWN .scope = MRF_SCOPE_OWN
#define COUNTS .kind = MRF_NETWORK, .survey = MRF_COUNTS
#define TRIALS .kind = MRF_NETWORK, .survey = MRF_TRIALS
#define ABSENT(names) .overlay.absent = {(const char *[]){names}, 1, 1}

TEST(a_column_of_reporters_makes_a_survey) {
    CHECK_READINGS(
        cx,
        {"reporter,from,to\nr10,a,b\nr2,b,c\nr2,a,b\n",
         "a-b b-c; all r2 r10 r2:a-b r10:a-b r2:b-c",
         "--scope all",
         {0}},
        {"ego,alter,informant_id\na,b,x\n", "a-b; all x x:a-b", NULL, {ALL}},
        {"respondent,from,to\nb,a,b\n",
         "a-b; own a b b:a-b",
         "2 nodes were asked, of whom 1 named nobody",
         {0}},
        {"reporter,from,to\nb,a,b\n", "a-b; all b b:a-b", NULL, {ALL}},
        {"reporter,from,to\n2.0,1,2\n3,,\n", "1-2 3; own 1 2 3 2:1-2", NULL, {OWN}},
        {"reporter,from,to\nx,a,b\ny,,\n", "a-b; all x y x:a-b", NULL, {ALL}},
        {"reporter,from,to,tie\nx,a,b,1\ny,a,b,NA\nz,a,b,0\nNA,b,c,NA\n",
         "a-b b-c?; all x y z x:a-b y:a-b?",
         NULL,
         {ALL}},
        {"from,to,respondent\na,b,yes\nb,c,yes\n", "a-b b-c", "ignored: respondent", {0}},
        {"from,to,informant\na,b,x\nb,c,\n", "a-b b-c", "ignored: informant", {0}},
        {"from,to,observer\na,b,x\n", "a-b", "ignored: observer", {0}},
        {"from,to,observer\na,b,x\n", "a-b; all x x:a-b", NULL, {ALL}},
        {"from,to,informant,perceiver\na,b,x,z\n", NULL, "call one of them reporter", {ALL}},
        {"reporter,from,to\nx,a,b\n,b,c\n", NULL, ":3: the row has no reporter", {0}},
        {"reporter,from,to\na,a,b\na,b,c\n", NULL, ":3: the reporter 'a' is neither end", {OWN}},
        {"from,to\na,b\n", NULL, "it has no reporters", {ALL}});
}

TEST(reports_show_their_direction) {
    CHECK_READINGS(cx,
                   {"reporter,from,to\nx,a,b\nx,b,a\nx,c,a\n",
                    "a>b b>a c>a; all x x:a>b x:b>a x:c>a",
                    "taken as directed",
                    {ALL}},
                   {"reporter,from,to,tie\nx,a,b,1\nx,b,a,0\n",
                    "a>b; all x x:a>b",
                    "taken as directed",
                    {ALL}},
                   {"reporter,from,to\nx,a,b\nx,b,a\n", "a-b; all x x:a-b", "counted once", {ALL}},
                   {"reporter,from,to\nx,a,b\ny,b,a\n", "a-b; all x y x:a-b y:a-b", NULL, {ALL}},
                   {"reporter,from,to\nx,a,b\ny,b,a\n",
                    "a>b b>a; all x y x:a>b y:b>a",
                    NULL,
                    {ALL, .directed = true}});
}

TEST(the_absent_are_no_reporters_and_hide_no_dyad) {
    CHECK_READINGS(
        cx,
        {"reporter,from,to\na,a,b\nc,b,c\n",
         "a-b b-c; own a c a:a-b c:b-c",
         NULL,
         {OWN, ABSENT("b")}},
        {"reporter,from,to\na,a,b\nc,b,c\n",
         NULL,
         "'c' reports a tie, and is in --absent",
         {OWN, ABSENT("c")}},
        {"reporter,from,to\nx,a,b\ny,b,c\n",
         "b-c a; all y y:b-c",
         "leaves out, with their reports: 1",
         {ALL, ABSENT("x,a")}},
        {"reporter,from,to\nx,a,b\n", NULL, "neither a reporter nor a node", {ALL, ABSENT("z")}},
        {"reporter,from,to\nx,a,b\n", NULL, "leaves no reporter", {ALL, ABSENT("x")}},
        {"reporter,from,to\n4,2,4\n",
         "2-4 1 3; own 1 2 4 4:2-4",
         NULL,
         {OWN, ABSENT("3"), .overlay.nodes = 4}},
        {"reporter,from,to\nx,e,a\nx,f,b\n",
         "e-a f-b; all x x:e-a x:f-b",
         NULL,
         {ALL, .two_modes = true}});
}

TEST(values_and_repeats_become_counts) {
    CHECK_READINGS(
        cx, {"from,to,count\na,b,3\nb,c,0\na,c,NA\n", "a-b a-c?; a-b=3", NULL, {COUNTS}},
        {"from,to,year\na,b,2001\nb,a,2002\na,b,2003\n", "a-b; a-b=3", "added up", {COUNTS}},
        {"from,to,weight\na,b,3\nb,a,3\n", "a-b; a-b=3", "counted once", {COUNTS}},
        {"from,to,visits\na,b,3\nb,c,4\n",
         "a-b b-c; a-b=3 b-c=4",
         "'visits' is taken for the counts",
         {COUNTS}},
        {"from,to,calls,visits\na,b,3,1\nb,c,4,2\n",
         NULL,
         "--values calls or --values visits",
         {COUNTS}},
        {",a,b,c\na,0,2,0\nb,2,0,5\nc,0,5,0\n", "a-b b-c; a-b=2 b-c=5", NULL, {COUNTS}},
        {",a,b\na,0,2\nb,1,0\n", "a>b b>a; a>b=2 b>a=1", NULL, {COUNTS}},
        {"*Vertices 3\n*Edges\n1 2 4\n2 3 1\n", "1-2 2-3; 1-2=4 2-3=1", NULL, {COUNTS}},
        {"from,to,count\na,b,3\nb,c,2\n",
         "b-c a-b? a-c?; b-c=2",
         "unobserved: 1",
         {COUNTS, ABSENT("a")}},
        {"from,to,count\na,b,1.5\n", NULL, ":2: 1.5 is no count", {COUNTS}},
        {"from,to,count\na,b,-1\n", NULL, "is no count", {COUNTS}},
        {"from,to,count\na,b,1\n",
         NULL,
         "leave out --threshold",
         {COUNTS, .thresholded = true, .threshold = 2}});
}

TEST(counts_may_have_trials) {
    CHECK_READINGS(
        cx,
        {"from,to,count,trials\na,b,1,4\nb,c,0,2\n",
         "a-b c; a-b=1/4 b-c=0/2",
         "and so no trials: 1 of 3",
         {TRIALS}},
        {"from,to,count,trials\na,b,1,4\na,b,2,2\n", "a-b; a-b=3/6", "added up", {TRIALS}},
        {"from,to,count,trials\na,b,1,4\n", "a-b; a-b=1/4", NULL, {0}},
        {"from,to,count,trials\na,b,1,?\nb,c,1,4\n", "a-b b-c", "ignored: trials", {0}},
        {"from,to,k,n\na,b,1,4\n", "a-b; a-b=1/4", NULL, {TRIALS, .chosen[MRF_VALUES] = "k,n"}},
        {"from,to,count,exposure\na,b,5,0.5\n", "a-b; a-b=5/0.5", NULL, {COUNTS}},
        {"from,to,count,trials\na,b,5,4\n", NULL, "the count 5 in 4 trials", {TRIALS}},
        {"from,to,count,trials\na,b,5,NA\n", NULL, "cannot have NA trials", {TRIALS}},
        {"from,to,count\na,b,5\n", NULL, "it holds counts with no trials", {TRIALS}});
}

#define HEAD(survey)                                                                               \
    "#mrf-stream\t2\tfields\n#network\t3\tundirected\n#survey\t" survey "\n#columns\n"
#define ASKED HEAD("reporters\t2\town\n#values\t1\t3\n#asked\t1\t3") "reporter\tfrom\tto\n#field\n"

TEST(a_streams_survey_is_kept_and_checked) {
    CHECK_READINGS(
        cx,
        {ASKED "3\t3\t2\n1\t1\t2\n#end\n",
         "1-2 2-3 4; own 1 3 1:1-2 3:2-3",
         NULL,
         {.overlay.nodes = 4}},
        {ASKED "3\t3\t2\n#end\n",
         "2>3 3>2 1; own 3 3:2>3 3:3>2",
         NULL,
         {.directed = true, ABSENT("1")}},
        {ASKED "#end\n", NULL, "records the scope own", {ALL}},
        {ASKED "#end\n", NULL, "it holds reports", {COUNTS}},
        {ASKED "1\t2\t3\n#end\n", NULL, "is not its reporter's own", {0}},
        {ASKED "2\t2\t3\n#end\n", NULL, "not one of the header's reporters", {0}},
        {ASKED "1\t1\t2\n1\t2\t1\n#end\n", NULL, "is listed twice", {0}},
        {HEAD("reporters\t2\town\n#values\t3\t1\n#asked\t3\t1"), NULL, "rising order", {0}},
        {HEAD("counts") "from\tto\tcount\n#field\n1\t2\t0.5\n#end\n",
         NULL,
         "not a whole number",
         {0}},
        {HEAD("counts") "from\tto\tcount\n#field\n1\t2\t1\n1\t2\tNA\n#end\n",
         NULL,
         "as missing",
         {0}},
        {HEAD("trials") "from\tto\tcount\ttrials\n#field\n1\t2\t1\t0\n#end\n",
         NULL,
         "needs a number of trials",
         {0}});
}
