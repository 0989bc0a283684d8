# Prints the fenced blocks of a Markdown page that are in the language `kind`. Those in C get #line,
# so that the compiler's messages point into the page.
/^```/ {
    inside = $0 == "```" kind
    if (inside && kind == "c")
        printf "#line %d \"%s\"\n", FNR + 1, FILENAME
    next
}
inside
