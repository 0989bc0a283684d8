#include "lib/api/options.h"

#include "lib/api/boundary.h"
#include "lib/methods/labels/method.h"
#include "lib/methods/paper/method.h"

#include <inttypes.h>

static const karri_options defaults = {.size = sizeof defaults,
                                       .radius = 300 * KARRI_SECOND,
                                       .max_wait = 600 * KARRI_SECOND,
                                       .stop_time = 60 * KARRI_SECOND,
                                       .beta = 120 * KARRI_SECOND,
                                       .alpha = 170,
                                       .trip_weight = 100,
                                       .wait_penalty = 100,
                                       .trip_penalty = 1000,
                                       .max_walk = 1800 * KARRI_SECOND};

karri_status karri_options_init(karri_options *options, karri_error *error)
{
    TRY(struct_check(options, 0, "options", error));
    struct_write(options, &defaults, sizeof defaults);
    return KARRI_OK;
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
    TRY(check_flags(ours->flags, MODEL_FLAGS | KARRI_PROFILE, "options.flags", error));
    if (ours->max_walk == 0 && !(ours->flags & KARRI_LIMIT_WALK))
        ours->max_walk = defaults.max_walk;
    TRY(rules_check(ours, error));
    TRY(check_range(ours->threads, 0, KARRI_MAX_THREADS, "the number of threads", error));
    TRY(resolve_method(ours, has_labels, error));
    return resolve_kernels(ours, error);
}

bool options_leave_method_open(const karri_options *theirs)
{
    karri_options ours;
    return options_read(&ours, theirs, true, NULL) == KARRI_OK &&
           ours.method == KARRI_METHOD_LABELS &&
           options_read(&ours, theirs, false, NULL) == KARRI_OK;
}

search_settings options_settings(const karri_options *options)
{
    const method *const methods[] = {[KARRI_METHOD_LABELS] = &labels_method,
                                     [KARRI_METHOD_KARRI] = &paper_method,
                                     [KARRI_METHOD_LOUD] = &paper_method};
    return (search_settings){.method = methods[options->method],
                             .is_baseline = options->method == KARRI_METHOD_LOUD,
                             .uses_avx2 = options->kernels == KARRI_KERNELS_AVX2,
                             .pals = options->pals,
                             .dals = options->dals,
                             .buckets = options->buckets,
                             .elliptic_bundle = options->elliptic_bundle,
                             .pd_bundle = options->pd_bundle,
                             .pals_bundle = options->pals_bundle,
                             .dals_bundle = options->dals_bundle,
                             .threads = MAX(options->threads, 1),
                             .cache_kilobytes = options->cache_kilobytes};
}
