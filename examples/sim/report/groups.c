/* Names the runs of a comparison, and groups those that differ only by seed. */
#include "groups.h"

#include "../fail.h"
#include "../files.h"
#include "../system.h"
#include "json.h"

#include <string.h>

static bool is_ambiguous(const char *const *folders, size_t count, size_t index, size_t parts)
{
    char *name = tail_of(folders[index], parts);
    bool ambiguous = false;
    for (size_t i = 0; i < count && !ambiguous; i++) {
        char *other = tail_of(folders[i], parts);
        ambiguous = strcmp(name, other) == 0 && !same_file(folders[i], folders[index]);
        free(other);
    }
    free(name);
    return ambiguous;
}

/* As little of the path as tells the run from the others. */
static char *name_run(const char *const *folders, size_t count, size_t index)
{
    size_t parts = 1;
    while (parts < strlen(folders[index]) && is_ambiguous(folders, count, index, parts))
        parts++;
    return tail_of(folders[index], parts);
}

/* False if either lacks the member, as runs before release 1.2.0 do. */
static bool agree_on(const char *one, const char *other, const char *member)
{
    double a = 0, b = 0;
    return json_number(json_member(one, member), &a) &&
           json_number(json_member(other, member), &b) && a == b;
}

static bool may_join(const compared_run *runs, size_t index, size_t group)
{
    const stored_run *joining = &runs[index].stored;
    for (size_t i = 0; i < index; i++) {
        const stored_run *member = &runs[i].stored;
        if (runs[i].group != group)
            continue;
        if (!agree_on(member->scenario, joining->scenario, "setup") ||
            agree_on(member->summary, joining->summary, "seed") ||
            !(agree_on(member->scenario, joining->scenario, "requestsChecksum") ||
              agree_on(member->scenario, joining->scenario, "requestsPattern")))
            return false;
    }
    return true;
}

/* "door-1" and "door-2" give "door". Names with no common start give the first of them. */
static char *name_group(const compared_run *runs, size_t count, size_t group)
{
    const char *first = NULL;
    size_t common = 0, members = 0;
    for (const compared_run *member = runs; member < runs + count; member++) {
        if (member->group != group)
            continue;
        if (members++ == 0)
            common = strlen(first = member->name);
        while (strncmp(first, member->name, common) != 0 || (first[common] & 0xc0) == 0x80)
            if (common-- == 0) /* the second test keeps a character of UTF-8 whole */
                return format_text("%s", first);
    }
    while (members > 1 && common > 0 && strchr("0123456789", first[common - 1]))
        common--;
    while (members > 1 && common > 0 && strchr("-_./\\ ", first[common - 1]))
        common--;
    return common ? format_text("%.*s", (int)common, first) : format_text("%s", first ? first : "");
}

compared_run *read_runs(const char *const *folders, size_t count)
{
    compared_run *runs = allocate(count, sizeof *runs);
    for (size_t i = 0; i < count; i++) {
        runs[i] = (compared_run){stored_run_read(folders[i]), name_run(folders, count, i), 1, NULL};
        while (!may_join(runs, i, runs[i].group))
            runs[i].group++;
    }
    for (size_t i = 0; i < count; i++)
        runs[i].group_name = name_group(runs, count, runs[i].group);
    return runs;
}

void free_runs(compared_run *runs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        stored_run_free(&runs[i].stored);
        free(runs[i].name);
        free(runs[i].group_name);
    }
    free(runs);
}
