/* The two functions that the compiler may call even when there is no C library. Leave this file out if you link one. */
#include <stddef.h>

void *memset(void *to, int value, size_t size);
void *memcpy(void *to, const void *from, size_t size);

/* The pointers are volatile, or the compiler would turn each loop into a call of the function itself. */
__attribute__((weak)) void *memset(void *to, int value, size_t size) {
    for (volatile unsigned char *byte = to; size > 0u; size--) {
        *byte++ = (unsigned char)value;
    }
    return to;
}

__attribute__((weak)) void *memcpy(void *to, const void *from, size_t size) {
    const unsigned char *source = from;
    for (volatile unsigned char *byte = to; size > 0u; size--) {
        *byte++ = *source++;
    }
    return to;
}
