# Writes the manual page, with the flags of help.txt: awk -f manual.awk help.txt karri-sim.1.in
# In help.txt a heading starts in the first column, a flag in the third, and its words after a gap.
NR == FNR {
    gsub(/-/, "\\-")
    if (/^Scenario/ || (options && /^[A-Z]/))
        options = options ".SS " $0 "\n"
    else if (options && sub(/^  \\/, "\\")) {
        sub(/  +/, "\n")
        options = options ".TP\n.B " $0 "\n"
    } else if (options && sub(/^ +/, ""))
        options = options $0 "\n"
    next
}
/^@OPTIONS@$/ { printf "%s", options; next }
{ print }
