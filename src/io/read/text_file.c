#include "io/read/text_file.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "io/message.h"

typedef struct {
    const char *marks, *name; /* the marks stand between bars */
} signature;

/* Marks that begin a line near the top. */
static const signature MESHES[] = {
    {"$MeshFormat|$Nodes|$NOD", "a Gmsh mesh"},
    {"Point(", "a Gmsh geometry"},
    {"NDIME|NZONE", "an SU2 mesh"},
    {"# vtk DataFile|<VTKFile", "a VTK file"},
    {"FoamFile", "an OpenFOAM file"},
    {"MeshVersionFormatted", "a Medit mesh"},
    {"*NODE|*Node", "an Abaqus mesh"},
    {"** GAMBIT|CONTROL INFO|NODAL COORDINATES", "a Gambit mesh"},
    {"(10 (0 |(0 \"", "a Fluent mesh, as Gambit and others write them"},
    {"facet normal", "an STL surface"},
    {"#!TDV", "a binary Tecplot file"},
    {"\x89HDF", "an HDF5 file, such as a CGNS mesh"},
    {"CDF\x01|CDF\x02", "a NetCDF file, such as an Exodus mesh"},
};

/* Marks that begin the file. */
static const signature CONTAINERS[] = {
    {"\x93NUMPY", "a NumPy array"},
    {"PK\x03\x04", "a zip archive, such as an .npz or .xlsx file"},
    {"\x1f\x8b", "compressed with gzip"},
    {"\x89HDF", "an HDF5 file"},
    {"MATLAB 5", "a MATLAB file"},
    {"#!TDV", "a binary Tecplot file"},
};

static const char *name_at(const char *bytes, size_t size, const signature *known, size_t count) {
    for (size_t i = 0, length; i < count; i++)
        for (const char *mark = known[i].marks; *mark; mark += length + (mark[length] == '|')) {
            length = strcspn(mark, "|");
            if (size >= length && !memcmp(bytes, mark, length))
                return known[i].name;
        }
    return NULL;
}

const char *foreign_mesh(const char *bytes, size_t size) {
    enum { TOP = 8192 }; /* room for a banner and a licence */
    const char *name = NULL;
    bool line_start = true;
    for (size_t at = 0; at < size && at < TOP && !name; at++) {
        name = line_start ? name_at(bytes + at, size - at, MESHES, KS_COUNT(MESHES)) : NULL;
        line_start = bytes[at] == '\n' || (bytes[at] == '>' && at && bytes[at - 1] == '?') ||
                     (line_start && (bytes[at] == ' ' || bytes[at] == '\t'));
    }
    return name;
}

/* By the byte-order mark or, without one, by where the zero bytes of ASCII characters fall. */
static const char *wide_encoding(const unsigned char *b, size_t size) {
    if (size >= 4 && (!memcmp(b, "\xff\xfe\0\0", 4) || !memcmp(b, "\0\0\xfe\xff", 4)))
        return b[0] ? "UTF-32LE" : "UTF-32BE";
    if (size >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1])))
        return "UTF-16LE";
    if (size >= 2 && ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1])))
        return "UTF-16BE";
    return NULL;
}

/* The text as UTF-8, or NULL if it is not in that encoding. */
static char *convert(const char *encoding, const unsigned char *bytes, size_t size,
                     size_t *length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((ptrdiff_t)converter == -1)
        return errno == ENOMEM ? present(NULL) : NULL;
    size_t capacity = (strcmp(encoding, "UTF-8") ? 3 : 1) * size, room = capacity;
    char *text = allocate(capacity + 1, 1), *out = text, *in = (char *)bytes;
    bool whole = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *length = capacity - room;
    if (whole)
        return text;
    free(text);
    return NULL;
}

/* Drops byte-order marks, a closing Ctrl-Z and terminal colours; makes line ends, no-break spaces
 * and the typographic minus plain. */
static void normalise(char *text) {
    static const char *const SWAPS[][2] = {
        {"\r\n", "\n"},    {"\r", "\n"},          {"\xef\xbb\xbf", ""}, {"\x1a", ""},
        {"\xc2\xa0", " "}, {"\xe2\x80\xaf", " "}, {"\xe2\x88\x92", "-"}};
    char *out = text;
    while (*text) {
        size_t i = *text >= ' ' && *text <= '~' ? KS_COUNT(SWAPS) : 0;
        size_t colour =
            text[0] == '\033' && text[1] == '[' ? 2 + strspn(text + 2, "0123456789;") : 0;
        while (i < KS_COUNT(SWAPS) && strncmp(text, SWAPS[i][0], strlen(SWAPS[i][0])) != 0)
            i++;
        if (colour && text[colour] == 'm') {
            text += colour + 1;
        } else if (i == KS_COUNT(SWAPS)) {
            *out++ = *text++;
        } else {
            text += strlen(SWAPS[i][0]);
            if (*SWAPS[i][1])
                *out++ = *SWAPS[i][1];
        }
    }
    *out = '\0';
}

/* Most files are ASCII with Unix line ends, and need no more than a copy. */
static bool is_plain(const unsigned char *bytes, size_t size) {
    unsigned char odd = 0;
    for (size_t i = 0; i < size; i++)
        odd |= (bytes[i] > '~') | ((bytes[i] < ' ') & (bytes[i] != '\n') & (bytes[i] != '\t'));
    return !odd;
}

static bool decode(text_file *file, const unsigned char *bytes, size_t size) {
    const char *wide = wide_encoding(bytes, size);
    size_t length = 0;
    file->bytes = convert(wide ? wide : "UTF-8", bytes, size, &length);
    /* Numbers and keys are ASCII in every code page, so the commonest one serves. */
    if (!file->bytes && !wide && !(file->bytes = convert("WINDOWS-1252", bytes, size, &length)))
        file->bytes = convert("ISO-8859-1", bytes, size, &length);
    if (!file->bytes)
        return complain_at(file->path, 0, "this is not a text file, or it is %s that is cut short",
                           wide ? wide : "one");
    /* Fortran prints zero bytes for a string that was never set. Binary files have far more. */
    size_t zeros = 0;
    for (size_t i = 0; i < length; i++)
        if (!file->bytes[i]) {
            file->bytes[i] = ' ';
            zeros++;
        }
    if (zeros > (file->is_output ? length / 10 : 0)) {
        text_close(file);
        return complain_at(
            file->path, 0,
            "this is not a text file: it holds a zero byte. Save it as plain text or CSV");
    }
    normalise(file->bytes);
    return true;
}

bool text_decode(text_file *file, const raw_file *raw) {
    const unsigned char *bytes = (const unsigned char *)raw->bytes;
    const char *other = name_at(raw->bytes, raw->size, CONTAINERS, KS_COUNT(CONTAINERS));
    *file = (text_file){raw->path, .is_output = file->is_output};
    if (other)
        return complain_at(
            raw->path, 0, "this is not a text file: it is %s. Save it as plain text or CSV", other);
    if (is_plain(bytes, raw->size))
        file->bytes = memcpy(allocate(raw->size + 1, 1), bytes, raw->size);
    else if (!decode(file, bytes, raw->size))
        return false;
    return true;
}

bool read_raw(const char *path, size_t limit, raw_file *raw) {
    FILE *stream = strcmp(path, "-") ? fopen(path, "rb") : stdin;
    struct stat about;
    *raw = (raw_file){.path = path, .bytes = allocate(1, 1)};
    if (!stream && errno == ENOMEM)
        present(NULL);
    if (!stream)
        return complain_at(path, 0, "cannot read it: %s", strerror(errno));
    bool too_large = fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode) &&
                     (size_t)about.st_size > limit;
    for (size_t room = 1 << 16; !too_large && !feof(stream) && !ferror(stream); room *= 2) {
        raw->bytes = reallocate(raw->bytes, room, 1);
        raw->size +=
            fread(raw->bytes + raw->size, 1, (room > limit ? limit + 1 : room) - raw->size, stream);
        too_large = raw->size > limit;
    }
    bool ok = ferror(stream)
                  ? complain_at(path, 0, "cannot read it: %s", strerror(errno))
                  : !too_large ||
                        complain_at(path, 0, "it is larger than the limit of %zu MiB", limit >> 20);
    if (stream != stdin)
        fclose(stream);
    return ok;
}

excerpt excerpt_of(const text_file *file, size_t line, const char *part, int length) {
    enum { BEFORE = 56, ROOM = 88 };
    const char *from = part, *end = part + strcspn(part, "\n");
    while (from > file->bytes && from[-1] != '\n' && part - from < BEFORE)
        from--;
    const char *dots = from > file->bytes && from[-1] != '\n' ? "..." : "",
               *to = end - from > ROOM ? from + ROOM : end;
    /* A cut falls between the characters of UTF-8. */
    while ((*from & 0xc0) == 0x80 || (unsigned char)*from <= ' ')
        from++;
    while ((*to & 0xc0) == 0x80)
        to--;
    excerpt shown = {line, .at = (int)(part - from) + (int)strlen(dots),
                     .length = to - part < length ? (int)(to - part) : length};
    snprintf(shown.text, sizeof shown.text, "%s%.*s%s", dots, (int)(to - from), from,
             to < end ? "..." : "");
    for (char *c = shown.text; *c; c++)
        *c = (char)(iscntrl((unsigned char)*c) ? ' ' : *c);
    return shown;
}

void text_close(text_file *file) {
    free(file->bytes);
    file->bytes = NULL;
}

typedef struct {
    size_t numbers, rows, in_line;
    size_t line, long_line; /* the latter has a number of more than MOST_DIGITS digits, or is 0 */
} tally;

static bool is_past(tally t, row_limit limit) {
    return t.numbers > MOST_VALUES || t.in_line > MOST_IN_A_LINE ||
           (limit.most_rows && t.rows > limit.most_rows);
}

/* A number begins with a digit after a separator, perhaps with a sign or point between. So a clock
 * time counts as one number, and one with a decimal comma as two. The zero bytes of UTF-16 and
 * UTF-32 are passed over as signs are, so nothing needs decoding. */
static tally count_numbers(const raw_file *raw, row_limit limit) {
    enum { OTHER, GAP, SIGN, DIGIT, END };
    unsigned char kinds[256] = {
        ['+'] = SIGN, ['-'] = SIGN, ['.'] = SIGN, [0] = SIGN, ['\n'] = END, ['\r'] = END};
    for (const char *c = " \t,;=|([\""; *c; c++)
        kinds[(unsigned char)*c] = GAP;
    memset(&kinds['0'], DIGIT, 10);
    const unsigned char *c = (const unsigned char *)raw->bytes, *end = c + raw->size;
    tally t = {0};
    for (; c < end && !is_past(t, limit); c += c < end) {
        while (c < end && (kinds[*c] == GAP || kinds[*c] == SIGN))
            c++;
        t.rows += c < end && kinds[*c] == DIGIT;
        t.in_line = 0;
        for (unsigned open = 1, digits = 0, kind; c < end && (kind = kinds[*c]) != END; c++) {
            digits = kind == DIGIT || kind == SIGN ? digits + (kind == DIGIT) : 0;
            t.long_line = digits > MOST_DIGITS && !t.long_line ? t.line + 1 : t.long_line;
            t.in_line += open & (kind == DIGIT);
            open = (kind == GAP) | (open & (kind == SIGN));
        }
        t.numbers += t.in_line;
        t.line += c < end && *c == '\n';
    }
    return t;
}

static bool is_past_for_its_width(tally t, row_limit limit) {
    for (size_t i = 0; i < KS_COUNT(limit.most_narrow); i++)
        if (limit.most_narrow[i] && t.rows > limit.most_narrow[i] && t.numbers == (i + 1) * t.rows)
            return true;
    return false;
}

bool open_data(const raw_file *raw, row_limit limit, text_file *file) {
    tally t = count_numbers(raw, limit);
    *file = (text_file){.is_output = limit.is_output};
    if (t.numbers > MOST_VALUES)
        return complain_at(raw->path, 0, "a file may have %d numbers at most", MOST_VALUES);
    if (t.in_line > MOST_IN_A_LINE)
        return complain_at(raw->path, 0, "a line may have %d numbers at most", MOST_IN_A_LINE);
    if (t.long_line && !limit.is_output)
        return complain_at(raw->path, t.long_line,
                           "a number is too long: it may have %d digits at most", MOST_DIGITS);
    if (is_past(t, limit) || is_past_for_its_width(t, limit))
        return complain_at(raw->path, 0, "%s", limit.why);
    return text_decode(file, raw);
}
