#include "cli/settings/run/box_sides.h"

#include <string.h>

#include "io/number.h"

/* A word, or wall:ALPHA. Returns what follows it. */
static const char *read_side(job *j, const char *text, kinstab_side *side, double *alpha) {
    size_t length = strcspn(text, ",/:");
    *side = (kinstab_side)(KINSTAB_OPEN_SIDE +
                           match_word(j, OPT_SIDES, text, length, "open|mirror|wall|periodic"));
    text += length;
    *alpha = 0;
    if (*text != ':')
        return text;
    const char *rest = scan_number(text + 1, alpha);
    rest = rest ? rest + strspn(rest, " ") : NULL;
    if (*side != KINSTAB_WALL_SIDE || !rest || !strchr(",/", *rest) ||
        !(*alpha >= 0 && *alpha <= 1))
        reject(j, OPT_SIDES,
               "only a wall takes a number, its accommodation from 0 to 1, as in wall:0.8");
    /* A run takes 0 for the default, and such a wall reflects all that reaches it. */
    *side = *alpha == 0 ? KINSTAB_MIRROR_SIDE : *side;
    return j->failed ? "" : rest;
}

static void read_subdomains(job *j, size_t directions, kinstab_run *r) {
    double parts[3];
    size_t count = get_numbers(j, OPT_SUBDOMAINS, KS_RANGE(POSITIVE), 3, parts);
    for (size_t d = 0; d < count; d++)
        if (parts[d] != floor(parts[d]) || parts[d] > 1e6 || count < directions ||
            (d >= directions && parts[d] > 1))
            reject(j, OPT_SUBDOMAINS,
                   "give a whole number of parts for each of the mesh's %zu direction%s",
                   directions, directions > 1 ? "s" : "");
        else
            r->subdomains[d] = (int)parts[d];
}

void read_sides(job *j, kinstab_run *r) {
    size_t directions = r->length[2] > 0 ? 3 : r->length[1] > 0 ? 2 : r->length[0] > 0, count = 0;
    const char *text = j->settings[OPT_SIDES].text;
    for (option_id id = OPT_SUBDOMAINS; !text && id <= OPT_DRIVE; id++)
        if (given(j, id))
            reject(j, id, "it belongs to a box, so give its --sides too");
    if (text && !directions)
        reject(j, OPT_SIDES,
               "a box needs its mesh: give --length and --dx, or --mesh, or --points");
    if (!text || j->failed)
        return;
    for (; text && count < 3; count++) {
        const char *rest = read_side(j, text, &r->sides[count][0], &r->accommodation[count][0]);
        rest = read_side(j, *rest == '/' ? rest + 1 : text, &r->sides[count][1],
                         &r->accommodation[count][1]);
        if (*rest == '/')
            reject(j, OPT_SIDES, "a direction has two sides, LOW/HIGH");
        text = next_item(text);
    }
    if (text || (count != 1 && count != directions))
        reject(j, OPT_SIDES,
               "the mesh has %zu direction%s. Give one entry for all, or one for each", directions,
               directions > 1 ? "s" : "");
    for (size_t d = count; d < directions; d++) {
        memcpy(r->sides[d], r->sides[0], sizeof r->sides[d]);
        memcpy(r->accommodation[d], r->accommodation[0], sizeof r->accommodation[d]);
    }
    read_subdomains(j, directions, r);
    r->drive = (kinstab_drive)(KINSTAB_LID_DRIVE + get_choice(j, OPT_DRIVE, -1));
}
