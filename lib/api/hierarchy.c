/* The public calls that build, store, load and free a hierarchy. */
#include <karri/files.h>

#include "lib/api/boundary.h"
#include "lib/store/stored_ch.h"

/* Checks the arguments that building and loading share, and makes an empty handle. */
static karri_status start_handle(karri_ch **out, const karri_network *network,
                                 const karri_ch_options *options, karri_error *error)
{
    REQUIRE(network, error);
    TRY(network_check_finished(network, error));
    karri_ch_options checked = {0};
    if (options)
        TRY(struct_read(&checked, sizeof checked, options, 0, "options", error));
    TRY(check_flags(checked.flags, KARRI_CH_NO_LABELS, "options.flags", error));
    TRY(check_flags(checked.reserved, 0, "options.reserved", error));
    *out = prepared_new(network, !(checked.flags & KARRI_CH_NO_LABELS), checked.threads);
    return *out ? KARRI_OK : FAIL_NOMEM(error);
}

karri_status karri_ch_build(karri_ch **out, const karri_network *network,
                            const karri_ch_options *options, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    karri_ch *ch = NULL;
    TRY(start_handle(&ch, network, options, error));
    return prepared_complete(out, ch, error);
}

karri_status karri_ch_load(karri_ch **out, const karri_network *network, const char *path,
                           const karri_ch_options *options, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(path, error);
    karri_ch *ch = NULL;
    TRY(start_handle(&ch, network, options, error));
    const karri_status status = stored_ch_read(ch, path, error);
    if (status == KARRI_OK)
        return prepared_complete(out, ch, error);
    prepared_free(ch);
    return status;
}

karri_status karri_ch_save(const karri_ch *ch, const char *path, karri_error *error)
{
    REQUIRE(ch, error);
    REQUIRE(path, error);
    return stored_ch_write(ch, path, error);
}

void karri_ch_free(karri_ch *ch)
{
    prepared_free(ch);
}
