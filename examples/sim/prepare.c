/* Builds the hierarchy, or takes it from --cache. */
#include "prepare.h"

#include "fail.h"
#include "progress.h"
#include "system.h"

#include <karri/files.h>
#include <string.h>

/* How a stored hierarchy starts: docs/formats.md. */
static const char magic[] = "KARRI-CH";

/* The library refuses a damaged hierarchy and a file of another kind alike, but only the first may
 * be replaced. A file that was cut within the magic number holds nothing to lose. */
static bool starts_as_hierarchy(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    char start[sizeof magic - 1];
    size_t length = fread(start, 1, sizeof start, file);
    bool matches = !ferror(file) && memcmp(start, magic, length) == 0;
    fclose(file);
    return matches;
}

/* Gives NULL, and says why, if the hierarchy has to be built. */
static karri_ch *load_cache(const char *path, const karri_network *network,
                            const karri_ch_options *options)
{
    path_kind kind = kind_of_path(path);
    if (kind == PATH_MISSING) {
        notice("%s: no cache yet; building it", path);
        return NULL;
    }
    if (kind != PATH_FILE)
        fail("%s: is not a regular file; choose another --cache", path);

    karri_ch *ch = NULL;
    karri_status status = karri_ch_load(&ch, network, path, options, &last_error);
    if (status == KARRI_ERR_FORMAT && !starts_as_hierarchy(path))
        fail("%s: is not a stored hierarchy, and is left as it is; choose another --cache", path);
    if (status == KARRI_ERR_FORMAT || status == KARRI_ERR_STALE)
        notice("%s; building the cache anew", last_error.message);
    else
        check(status);
    return ch;
}

karri_ch *prepare_hierarchy(const settings *chosen, const karri_network *network)
{
    karri_ch_options options = {.size = sizeof options, .threads = chosen->options.threads};
    bool has_journeys = chosen->timetable || chosen->hubs > 0; /* whose bounds need labels too */
    if (chosen->options.method != KARRI_METHOD_LABELS && !has_journeys)
        options.flags = KARRI_CH_NO_LABELS;
    karri_ch *ch = chosen->cache ? load_cache(chosen->cache, network, &options) : NULL;
    if (ch)
        return ch;
    progress_show("Preparing the network");
    check(karri_ch_build(&ch, network, &options, &last_error));
    progress_clear();
    return_freed_memory(); /* building leaves tens of megabytes */
    if (chosen->cache)
        check(karri_ch_save(ch, chosen->cache, &last_error));
    return ch;
}
