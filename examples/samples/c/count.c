#include <stdio.h>
#define TWICE(x) \
    ((x) << 1)

/* Counts the lines of its input. */
int main(void) {
    unsigned long lines = 0UL; // so far
    for (int c; (c = getchar()) != EOF;)
        lines += c == '\n';
    return printf("%lu %f\n", TWICE(lines), 1.5e-3) < 0;
}
