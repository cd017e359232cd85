/* One command with its settings, and the readers that turn settings into values.
 *
 * A reader that finds a fault complains, sets `failed`, and returns something harmless. Only the
 * first fault is told. So a command reads all it needs, and then looks at `failed` once. */
#ifndef JOB_H
#define JOB_H

#include "cli/settings/options.h"
#include "cli/settings/request.h"

#define NO_OPERAND OPTION_COUNT

/* What flags and analysis files need to know of a command. */
typedef struct {
    const char *name;
    exit_code (*run)(job *j); /* NULL for `run`, which makes jobs of its own */
    unsigned bit;             /* in the sets of options.h */
    option_id operand;        /* the option whose value may stand alone, or NO_OPERAND */
    const char *first;        /* the names of the options that most users need, between blanks */
    const char *usage, *summary, *details;
    const char *examples[6];
} command;

typedef struct {
    const char *text; /* NULL if the option is not given */
    size_t line;      /* in the analysis file; 0 for a flag */
} setting;

struct job {
    const command *command;
    setting settings[OPTION_COUNT];
    const char *file; /* the analysis file, or NULL */
    size_t line;      /* of its section */
    const char *out_dir;
    figure *figure;      /* NULL unless there is a plot */
    size_t figure_owner; /* the first job that draws into the same figure */
    bool trial;          /* only find faults in the settings */
    /* The readers leave these. */
    size_t input_count;             /* the data files that have been read */
    const char *idle[OPTION_COUNT]; /* why an option that is given has no effect */
    char *remarks;                  /* lines for standard error, if the command goes on */
    bool failed;
};

static inline bool given(const job *j, option_id id) {
    return j->settings[id].text != NULL;
}

/* Complains about the option, naming its value and line. Returns false. */
bool reject(job *j, option_id id, const char *format, ...) PRINTF_LIKE(3);

/* Complains about the job as a whole. Returns false. */
bool reject_job(job *j, const char *format, ...) PRINTF_LIKE(2);

/* Unless the option has an effect, or is not given, earns it a warning with this reason. */
void idle_unless(job *j, option_id id, bool has_effect, const char *why);

/* Keeps a line to be told once the settings have proved sound. */
void remark(job *j, const char *format, ...) PRINTF_LIKE(2);

/* Rejects the second option if both are given. */
void exclusive(job *j, option_id first, option_id second);

/* Rejects the option unless the value, which is part of it, is in the range. */
bool obeys(job *j, option_id id, double value, ks_range r);

double get_number(job *j, option_id id, ks_range r, double fallback);
size_t get_count(job *j, option_id id, size_t least, size_t most, size_t fallback);
bool get_switch(job *j, option_id id);
size_t get_seed(job *j);

/* Up to `most` numbers between commas. Returns how many. */
size_t get_numbers(job *j, option_id id, ks_range r, size_t most, double *values);

/* The place of a word among `words`, which bars separate. Rejects the option if it is not there. */
int match_word(job *j, option_id id, const char *word, size_t length, const char *words);

/* The place of the option's value among its words in the option table. */
int get_choice(job *j, option_id id, int fallback);

/* What follows the first item of a comma list, or NULL. */
const char *next_item(const char *list);

/* A comma list of those words, as a set of bits. */
unsigned get_set(job *j, option_id id, const char *words, unsigned fallback);

/* The path that an option names, or NULL. Inputs of an analysis file start at its folder, and
 * outputs at --out-dir. */
const char *get_path(const job *j, option_id id);

/* The same for a part of the option's text. */
char *path_from(const job *j, option_id id, const char *text);

#endif
