/* The times in a network's column `walk` are a walker's, unless its access.txt names another way to
 * go and its speed, as in "bicycle 4.17". */
#include "access.h"

#include "fail.h"
#include "files.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t\r\n"
#define FASTEST_WALK 2.5

enum { WALK, BICYCLE };

static const access_mode usual_modes[] = {[WALK] = {"walk", "walked", 1.25, 1},
                                          [BICYCLE] = {"bicycle", "cycled", 4.17, 1},
                                          {"scooter", "scooted", 4.17, 1}};

static const access_mode *mode_named(const char *word, size_t length)
{
    for (const access_mode *mode = usual_modes; mode < usual_modes + COUNT_OF(usual_modes); mode++)
        if (strlen(mode->word) == length && strncasecmp(mode->word, word, length) == 0)
            return mode;
    return NULL;
}

static access_mode read_access(const char *network)
{
    char *text = read_text_in(network, "access.txt"), *end = NULL;
    if (!text)
        return usual_modes[WALK];
    const char *word = text + strspn(text, BLANKS);
    const access_mode *named = mode_named(word, strcspn(word, BLANKS));
    double speed = strtod(word + strcspn(word, BLANKS), &end);
    if (!named || !(speed >= 0.1 && speed <= 20) || end[strspn(end, BLANKS)] != '\0')
        fail("%s/access.txt: must be walk, bicycle or scooter and a speed in meters a second, as "
             "in 'bicycle 4.17'",
             network);
    free(text);
    return (access_mode){named->word, named->past_tense, speed, 1};
}

access_mode choose_access(const settings *chosen)
{
    access_mode of_network = read_access(chosen->network), mode = of_network;
    double speed = chosen->access_speed / 100.0;
    if (chosen->access) {
        const access_mode *named = mode_named(chosen->access, strlen(chosen->access));
        if (!named)
            fail_usage("--access: '%s' is not one of walk, bicycle, scooter", chosen->access);
        if (named->word != mode.word)
            mode = *named;
    } else if (mode.word == usual_modes[WALK].word && speed > FASTEST_WALK) {
        mode = usual_modes[BICYCLE];
    }
    if (speed > 0)
        mode.speed = speed;
    mode.stretch = of_network.speed / mode.speed;
    return mode;
}
