# Runs the files in cases, and prints a TAP line for each test. It needs the tools on the PATH.
library(mrf)
source("cases/support.R")
for (file in setdiff(list.files("cases"), "support.R"))
    source(file.path("cases", file), encoding = "UTF-8")
if (failures > 0) stop(failures, " tests failed")
