/* Vectors of the doubles that the processor works on at once. A lane is one place in one. */
#ifndef KS_LANES_H
#define KS_LANES_H

#include "numerics/basics.h"

/* A kernel is built once for each of these. A processor that runs one runs the later ones too. */
typedef enum { KS_AVX512, KS_AVX2, KS_PORTABLE } ks_instruction_set;

static inline ks_instruction_set ks_best_instruction_set(void) {
#ifdef KS_X86_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl")
                   ? KS_AVX512
                   : KS_AVX2;
#endif
    return KS_PORTABLE;
}

#if defined(__AVX512F__)
enum { WIDTH = 8 };
#elif defined(__AVX__)
enum { WIDTH = 4 };
#else
enum { WIDTH = 2 };
#endif

typedef double lanes __attribute__((vector_size(WIDTH * sizeof(double))));

/* The kernels' loops vectorise, and their indices become constants, only if every helper is inlined
 * and every short loop unrolled. */
#define KS_INLINE static inline __attribute__((always_inline))
#define KS_UNROLL _Pragma("GCC unroll 8")

KS_INLINE lanes all(double x) {
    return x - (lanes){0};
}

KS_INLINE lanes root(lanes x) {
    for (int i = 0; i < WIDTH; i++)
        x[i] = sqrt(x[i]);
    return x;
}

KS_INLINE lanes dot(const lanes a[3], const lanes b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

#endif
