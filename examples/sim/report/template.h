/* A page is head.html, which all share, and then a template that starts with its title and has two
 * slots, in this order: {{data}} and {{scripts}}. Its writer calls start_page(), writes one JSON
 * object, and calls finish_page(). */
#ifndef SIM_REPORT_TEMPLATE_H
#define SIM_REPORT_TEMPLATE_H

#include <stdio.h>

/* The files of this folder, each ended by a zero; see sim.mk. */
typedef const unsigned char embedded_text[];
extern embedded_text embedded_head_html, embedded_page_html, embedded_compare_html,
    embedded_page_css;
extern embedded_text embedded_basics_js, embedded_axes_js, embedded_terms_js;
extern embedded_text embedded_charts_js, embedded_maps_js, embedded_journeys_js, embedded_player_js,
    embedded_figures_js, embedded_captions_js, embedded_page_js;
extern embedded_text embedded_compare_js;

/* In a finished page, the data follows this. */
#define DATA_MARK "<script type=\"application/json\" id=\"data\">"

/* Writes the page up to its data, and gives the template's ending. */
const char *start_page(FILE *file, const unsigned char *html);

/* Writes the ending, with the scripts that all pages share and then the page's own, up to a NULL.
 */
void finish_page(FILE *file, const char *ending, const unsigned char *const *scripts);

#endif
