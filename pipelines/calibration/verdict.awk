# Prints uniformity.awk's table. It fails unless the biased cases, and no others, are not uniform.

BEGIN { FS = "\t" }

{ printf "%-22s %-18s %9s %12s %9s  %s\n", $1, $2, $3, $4, $5, $6 }

NR > 1 { departures[$1] += $6 == "no" }

END {
    for (name in departures)
        if ((departures[name] > 0) != (name ~ /-biased$/)) {
            print name ": " (departures[name] ? "the ranks are not uniform" : "the bias was not found")
            wrong = 1
        }
    exit wrong
}
