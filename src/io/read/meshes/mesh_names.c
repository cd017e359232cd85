/* What the name of a column says: its axis, its unit, and points, widths or centres. */
#include "io/read/meshes/mesh_file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char POINT_WORDS[] = "point|points|node|nodes|face|faces|edge|edges|vertex|vertices",
                  PLACE_WORDS[] = "pos|position|positions|coord|coords|coordinate|coordinates",
                  WIDTH_WORDS[] = "width|widths|spacing|spacings|size|sizes|thickness|delta|Δ",
                  CENTRE_WORDS[] = "centre*|center*|centroid*|mid|midpoint*|cc",
                  UNITS[] = "m|cm|mm|um|µm|μm|nm",
                  FILLERS[] = "cell|cells|grid|mesh|axis|dir|direction|along|in|of|the|i|j|k|l";

typedef struct {
    unsigned axes; /* as bits */
    bool points, places, widths, centres, others, cells, plural;
} clues;

static bool is_axis(char c) {
    return (c | 0x20) >= 'x' && (c | 0x20) <= 'z';
}

/* Words, and the letters that stand for them beside an axis: dx, hx, xc, xf. */
static bool note_meaning(const char *word, size_t length, bool by_axis, clues *c) {
    bool points = is_one_of(word, length, POINT_WORDS),
         places =
             is_one_of(word, length, PLACE_WORDS) || (by_axis && is_one_of(word, length, "f|p|s")),
         widths = is_one_of(word, length, WIDTH_WORDS) || (by_axis && is_one_of(word, length, "d")),
         centres =
             is_one_of(word, length, CENTRE_WORDS) || (by_axis && is_one_of(word, length, "c"));
    c->points |= points;
    c->places |= places;
    c->widths |= widths;
    c->centres |= centres;
    c->cells |= is_one_of(word, length, "cell|cells");
    c->plural |= (widths || centres) && (word[length - 1] | 0x20) == 's';
    return points || places || widths || centres || is_one_of(word, length, FILLERS) ||
           is_one_of(word, length, UNITS);
}

static void note_word(const char *word, size_t length, bool short_name, clues *c) {
    const char *last = word + length - 1;
    if (note_meaning(word, length, short_name, c))
        return;
    if (is_axis(*word) && (length == 1 || is_one_of(word + 1, length - 1, "n") ||
                           note_meaning(word + 1, length - 1, true, c))) {
        c->axes |= 1U << ((*word | 0x20) - 'x');
    } else if (is_axis(*last) && is_one_of(word, length - 1, "d|h|Δ|delta|c")) {
        c->axes |= 1U << ((*last | 0x20) - 'x');
        c->centres |= (*word | 0x20) == 'c';
        c->widths |= (*word | 0x20) != 'c';
    } else {
        c->others = true;
    }
}

/* x1, x2 and x3 count from 1, and ParaView's Points:0 from 0. */
static void note_digit(const char *word, size_t length, bool last, clues *c) {
    int axis = *word - (c->axes == 1 ? '1' : '0');
    if (length == 1 && last && !c->others && axis >= 0 && axis < 3 &&
        (c->axes == 1 || (!c->axes && (c->points || c->places))))
        c->axes = 1U << axis;
    else
        c->others = true;
}

/* A length or a height is the domain's, unless it comes straight after "cell". */
static bool is_cell_length(const char *name, const char *word, size_t length) {
    return word - name >= 5 && is_one_of(word - 5, 4, "cell") &&
           is_one_of(word, length, "length*|height*");
}

static clues gather(const char *name, char unit[8]) {
    clues c = {0};
    bool short_name = strcspn(name, " ([") <= 5 && !strchr("0123456789", name[0]) &&
                      strpbrk(name, "xyzXYZ") && strlen(name) <= 12;
    const char *word = name;
    for (size_t length; (length = next_word(&word)); word += length) {
        const char *rest = word + length;
        if (word > name && strchr("([/_", word[-1]) && is_one_of(word, length, UNITS) &&
            (length > 1 || strchr("([", word[-1])))
            snprintf(unit, 8, "%.*s", (int)length, word);
        if (isdigit((unsigned char)*word))
            note_digit(word, length,
                       word > name && word[-1] != ' ' && word[-1] != '(' &&
                           !isalnum((unsigned char)*rest),
                       &c);
        else if (is_one_of(word, length, "h") && word > name && word[-1] == '/')
            continue;
        else if (is_one_of(word, length, "h") ? word == name && !c.axes
                                              : is_cell_length(name, word, length))
            c.widths = true;
        else
            note_word(word, length, short_name, &c);
    }
    return c;
}

/* A sentence must be plain about it: "the cell widths", but not "refined towards the centre" or
 * "smallest cell size = 0.01". */
static bool is_plain(const char *name, const clues *c) {
    return !c->others || c->plural ||
           (c->cells && !strchr(name, '=') &&
            !has_word(name, "min*|max*|smallest|largest|finest|first|ratio|from|with|towards"));
}

mesh_name read_mesh_name(const char *name) {
    mesh_name m = {.axis = -1};
    name += strspn(name, " \t");
    clues c = gather(name, m.unit);
    bool plain = is_plain(name, &c) && (!c.points || (c.centres && c.cells && !c.others));
    if (c.axes & (c.axes - 1))
        return m;
    c.centres |= c.cells && c.axes && !c.widths && !c.places && !c.others; /* x_cell */
    m.loose = c.others;
    m.axis = c.axes == 4 ? 2 : (int)c.axes - 1;
    m.quantity = c.widths && plain && !c.centres && !c.places ? SAYS_WIDTHS
                 : c.centres && plain && !c.widths            ? SAYS_CENTRES
                 : c.axes || (c.places && !c.others)          ? SAYS_POINTS
                                                              : SAYS_NOTHING;
    return m;
}

/* Loose words on an axis announce it only if they say what follows. `i x` heads a table. */
list_kind announces_mesh_list(const char *text) {
    mesh_name m = read_mesh_name(text);
    if (is_called(text, "i,*|i;*|i *|i\t*"))
        return NO_LIST;
    if (m.quantity == SAYS_POINTS && m.loose &&
        (strchr(text, '=') || !(has_word(text, POINT_WORDS) || has_word(text, PLACE_WORDS) ||
                                has_word(text, "axis|direction"))))
        return NO_LIST;
    return m.quantity == SAYS_NOTHING  ? NO_LIST
           : m.quantity == SAYS_WIDTHS ? ANY_LIST
                                       : ORDERED_LIST;
}
