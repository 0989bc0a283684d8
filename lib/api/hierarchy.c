/* The public calls that build, renew, store, load and free a hierarchy. */
#include <karri/files.h>

#include "lib/api/boundary.h"
#include "lib/store/stored_ch.h"

/* Checks the arguments that building, renewing and loading share, and makes an empty handle. */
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

static karri_status set_drives(karri_network *roads, const uint32_t *edges,
                               const karri_time *drives, size_t count, karri_error *error)
{
    if (!edges && count != roads->edges.count)
        return FAIL(error, KARRI_ERR_INVALID,
                    "there are %zu driving times, but the network has %zu edges", count,
                    roads->edges.count);
    for (size_t k = 0; k < count; k++) {
        const size_t index = edges ? edges[k] : k;
        if (index >= roads->edges.count)
            return FAIL(error, KARRI_ERR_INVALID,
                        "edges[%zu] is edge %zu, but the network has %zu edges", k, index,
                        roads->edges.count);
        const karri_status status = network_length_of(
            drives[k], "the driving time", &roads->edges.items[index].length[KARRI_DRIVE], error);
        if (status != KARRI_OK)
            return error_at_element(error, status, "drives", k);
    }
    return network_finish(roads, error);
}

karri_status karri_ch_renew(karri_ch **out, const karri_ch *old, const uint32_t *edges,
                            const karri_time *drives, size_t count, const karri_ch_options *options,
                            karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(old, error);
    if (count > 0)
        REQUIRE(drives, error);
    const karri_ch_options as_before = {.size = sizeof as_before,
                                        .flags = old->has_labels ? 0 : KARRI_CH_NO_LABELS,
                                        .threads = old->threads};
    karri_ch *ch = NULL;
    TRY(start_handle(&ch, old->network, options ? options : &as_before, error));
    ch->network = ch->own_network = network_copy_streets(old->network);
    const karri_status status =
        ch->network ? set_drives(ch->own_network, edges, drives, count, error) : FAIL_NOMEM(error);
    if (status == KARRI_OK)
        return prepared_renew(out, ch, old, error);
    prepared_free(ch);
    return status;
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
