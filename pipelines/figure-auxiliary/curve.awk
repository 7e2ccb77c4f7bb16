# The errors against M, from the rows of the table whose names are `runs`, a dash and M.
BEGIN { FS = OFS = "\t"; print "sweeps", "cdf_error" }
index($1, runs "-") == 1 { print substr($1, length(runs) + 2), $4 }
