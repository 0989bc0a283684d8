/* The library's constant strings. */
#include <karri/karri.h>

const char *karri_version(void)
{
    return KARRI_VERSION;
}

const char *karri_status_text(karri_status status)
{
    static const char *const texts[] = {
        [KARRI_OK] = "ok",
        [KARRI_ERR_INVALID] = "invalid argument",
        [KARRI_ERR_NOMEM] = "out of memory",
        [KARRI_ERR_LIMIT] = "past a limit",
        [KARRI_ERR_NOT_FOUND] = "not found",
        [KARRI_ERR_DUPLICATE] = "already in use",
        [KARRI_ERR_STATE] = "call out of order",
        [KARRI_ERR_CLOCK] = "time before the clock",
        [KARRI_ERR_STALE] = "stale",
        [KARRI_ERR_UNREACHABLE] = "unreachable",
        [KARRI_ERR_BUFFER] = "buffer too small",
        [KARRI_ERR_IO] = "input or output failed",
        [KARRI_ERR_FORMAT] = "malformed input",
        [KARRI_ERR_UNSUPPORTED] = "unsupported",
        [KARRI_ERR_INFEASIBLE] = "breaks a rule of the model",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}
