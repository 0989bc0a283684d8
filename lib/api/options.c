#include "lib/api/options.h"

#include "lib/api/boundary.h"
#include "simd/kernels.h"

#include <inttypes.h>

static const karri_options defaults = {.size = sizeof defaults,
                                       .radius = 300 * KARRI_SECOND,
                                       .max_wait = 600 * KARRI_SECOND,
                                       .stop_time = 60 * KARRI_SECOND,
                                       .beta = 120 * KARRI_SECOND,
                                       .alpha = 170,
                                       .trip_weight = 100,
                                       .wait_penalty = 100,
                                       .trip_penalty = 1000};

karri_status karri_options_init(karri_options *options, karri_error *error)
{
    TRY(struct_check(options, 0, "options", error));
    struct_write(options, &defaults, sizeof defaults);
    return KARRI_OK;
}

karri_status options_check_model(const karri_options *options, karri_error *error)
{
    const struct {
        int64_t value, least, most;
        const char *name;
    } ranges[] = {
        {options->radius, 0, KARRI_MAX_RADIUS, "radius (tenths of a second)"},
        {options->max_wait, 0, KARRI_MAX_DURATION, "max_wait (tenths of a second)"},
        {options->stop_time, 0, KARRI_MAX_RADIUS, "stop_time (tenths of a second)"},
        {options->beta, 0, KARRI_MAX_DURATION, "beta (tenths of a second)"},
        {options->alpha, 100, KARRI_MAX_WEIGHT, "alpha (hundredths)"},
        {options->trip_weight, 0, KARRI_MAX_WEIGHT, "trip_weight (hundredths)"},
        {options->walk_weight, 0, KARRI_MAX_WEIGHT, "walk_weight (hundredths)"},
        {options->wait_penalty, 0, KARRI_MAX_WEIGHT, "wait_penalty (hundredths)"},
        {options->trip_penalty, 0, KARRI_MAX_WEIGHT, "trip_penalty (hundredths)"},
    };
    for (size_t k = 0; k < sizeof ranges / sizeof *ranges; k++)
        TRY(check_range(ranges[k].value, ranges[k].least, ranges[k].most, ranges[k].name, error));
    return check_flags(options->flags, MODEL_FLAGS | KARRI_PROFILE, "options.flags", error);
}

static karri_status check_choice(uint32_t value, uint32_t most, const char *name,
                                 karri_error *error)
{
    if (value > most)
        return FAIL(error, KARRI_ERR_INVALID, "%" PRIu32 " is no value of options.%s", value, name);
    return KARRI_OK;
}

static karri_status check_strategies(const karri_options *options, karri_error *error)
{
    TRY(check_choice(options->pals, KARRI_SEARCH_COLLECTIVE, "pals", error));
    TRY(check_choice(options->dals, KARRI_SEARCH_COLLECTIVE, "dals", error));
    TRY(check_choice(options->buckets, KARRI_BUCKETS_UNSORTED, "buckets", error));
    bool refined = options->pals || options->dals || options->buckets;
    const uint32_t bundles[] = {options->elliptic_bundle, options->pd_bundle, options->pals_bundle,
                                options->dals_bundle};
    for (size_t k = 0; k < sizeof bundles / sizeof *bundles; k++) {
        const uint32_t size = bundles[k];
        if (size > 1 && size != 8 && size != 16 && size != 32 && size != 64)
            return FAIL(error, KARRI_ERR_INVALID,
                        "a bundle has 1, 8, 16, 32 or 64 searches, not %" PRIu32, size);
        refined |= size != KARRI_AUTO;
    }
    if (refined && options->method != KARRI_METHOD_KARRI)
        return FAIL(error, KARRI_ERR_INVALID,
                    "last-stop searches, bucket orders and bundles are choices of the method "
                    "karri; %s",
                    options->method == KARRI_METHOD_LOUD ? "loud fixes them" : "labels has none");
    return KARRI_OK;
}

static karri_status resolve_method(karri_options *options, bool has_labels, karri_error *error)
{
    TRY(check_choice(options->method, KARRI_METHOD_LOUD, "method", error));
    if (options->method == KARRI_AUTO)
        options->method = has_labels ? KARRI_METHOD_LABELS : KARRI_METHOD_KARRI;
    if (options->method == KARRI_METHOD_LABELS && !has_labels)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the method labels needs a hierarchy built without KARRI_CH_NO_LABELS");
    return check_strategies(options, error);
}

static karri_status resolve_kernels(karri_options *options, karri_error *error)
{
    TRY(check_choice(options->kernels, KARRI_KERNELS_AVX2, "kernels", error));
    if (options->kernels == KARRI_AUTO)
        options->kernels = cpu_has_avx2() ? KARRI_KERNELS_AVX2 : KARRI_KERNELS_SCALAR;
    else if (options->kernels == KARRI_KERNELS_AVX2 && !cpu_has_avx2())
        return FAIL(error, KARRI_ERR_UNSUPPORTED, "this machine cannot run the AVX2 kernels");
    return KARRI_OK;
}

karri_status options_read(karri_options *ours, const karri_options *theirs, bool has_labels,
                          karri_error *error)
{
    *ours = defaults;
    if (theirs)
        TRY(struct_read(ours, sizeof *ours, theirs, 0, "options", error));
    TRY(options_check_model(ours, error));
    TRY(resolve_method(ours, has_labels, error));
    return resolve_kernels(ours, error);
}

fleet_rules options_rules(const karri_options *options)
{
    return (fleet_rules){.stop_time = options->stop_time,
                         .host_drives = options->flags & KARRI_HOST_DRIVES,
                         .keeps_events = options->flags & KARRI_EVENTS};
}
