/* The file that holds a prepared network. docs/formats.md has its layout. */
#ifndef LIB_STORE_STORED_CH_H
#define LIB_STORE_STORED_CH_H

#include "lib/hierarchy/prepared.h"

karri_status stored_ch_write(const karri_ch *ch, const char *path, karri_error *error);

/* Fills an empty handle with what the file has, and leaves the rest to prepared_complete(). After a
 * failure the handle can only be freed. */
karri_status stored_ch_read(karri_ch *ch, const char *path, karri_error *error);

#endif
