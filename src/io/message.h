/* Errors, warnings and progress on standard error, and memory, the lack of which ends the program.
 */
#ifndef MESSAGE_H
#define MESSAGE_H

#include <stdarg.h>

#include "numerics/basics.h"

#define PRINTF_LIKE(n) __attribute__((format(printf, (n), (n) + 1)))

/* In a function that is like printf: the text that its arguments make. The caller frees it. */
#define FORMATTED(format)                                                                          \
    __extension__({                                                                                \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        char *formatted = new_text_from(format, arguments);                                        \
        va_end(arguments);                                                                         \
        formatted;                                                                                 \
    })

typedef enum { EXIT_DONE = 0, EXIT_NO = 1, EXIT_USAGE = 2, EXIT_FAILED = 3 } exit_code;

/* Prints one line, with control characters made visible. Returns false. */
bool complain(const char *format, ...) PRINTF_LIKE(1);

/* The same, after "PATH:LINE: ", or "PATH: " if the line is 0. */
bool complain_at(const char *path, size_t line, const char *format, ...) PRINTF_LIKE(3);

void warn(const char *format, ...) PRINTF_LIKE(1);

/* Ends the program if an allocation has given NULL. */
void *present(void *memory) __attribute__((returns_nonnull));

/* Zeroed memory, a resized array, and new strings. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *new_text(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
char *new_text_from(const char *format, va_list arguments) __attribute__((returns_nonnull));

/* Makes room for entry `count` of an array that grows one entry at a time. */
void *grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

/* Scratch memory has no owner: main.c frees all of it after each job. It is for one thread, and not
 * for what a loop over rows makes. `as_scratch` takes over memory from malloc, or NULL. */
void *as_scratch(void *memory);
void *scratch_array(size_t count, size_t size) __attribute__((returns_nonnull));
char *scratch_text(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
void free_scratch(void);

/* Shows how far a long job is, if standard error is a terminal. Clears the line at the end. */
void show_progress(size_t done, size_t total);

/* The same for a job without points to count. A fraction of 1 is the end. */
void show_stage(const char *what, double fraction);

#endif
