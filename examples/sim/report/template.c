/* Fills the slots of a page's template. */
#include "template.h"

#include "../fail.h"
#include "../text.h"

#include <string.h>

/* Copies the page up to a slot, and gives what follows it. */
static const char *copy_up_to(FILE *file, const char *page, const char *slot)
{
    const char *found = strstr(page, slot);
    if (!found)
        fail("a page of this build lacks %s", slot);
    fwrite(page, 1, (size_t)(found - page), file);
    return found + strlen(slot);
}

const char *start_page(FILE *file, const unsigned char *html)
{
    const char *after_style = copy_up_to(file, (const char *)embedded_head_html, "{{style}}");
    put(file, (const char *)embedded_page_css);
    put(file, after_style);
    return copy_up_to(file, (const char *)html, "{{data}}");
}

void finish_page(FILE *file, const char *ending, const unsigned char *const *scripts)
{
    ending = copy_up_to(file, ending, "{{scripts}}");
    put(file, (const char *)embedded_basics_js);
    put(file, (const char *)embedded_axes_js);
    put(file, (const char *)embedded_terms_js);
    for (; *scripts; scripts++)
        put(file, (const char *)*scripts);
    put(file, ending);
}
