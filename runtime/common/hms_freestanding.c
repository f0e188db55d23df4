/*
 * The functions that the compiler may call even when there is no C library. Leave this file out if you link one.
 *
 * They are marked as used, since link-time optimisation adds its calls only after it has dropped unused functions. The
 * pointers are volatile, or the compiler would turn each loop into a call of the function itself.
 */
#include <stddef.h>

void *memset(void *to, int value, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
int memcmp(const void *one, const void *other, size_t size);

__attribute__((weak, used)) void *memset(void *to, int value, size_t size) {
    for (volatile unsigned char *byte = to; size > 0u; size--) {
        *byte++ = (unsigned char)value;
    }
    return to;
}

__attribute__((weak, used)) void *memcpy(void *to, const void *from, size_t size) {
    const unsigned char *source = from;
    for (volatile unsigned char *byte = to; size > 0u; size--) {
        *byte++ = *source++;
    }
    return to;
}

__attribute__((weak, used)) void *memmove(void *to, const void *from, size_t size) {
    for (size_t i = 0u; i < size; i++) {
        size_t at = (const char *)to < (const char *)from ? i : size - 1u - i;
        ((volatile unsigned char *)to)[at] = ((const unsigned char *)from)[at];
    }
    return to;
}

__attribute__((weak, used)) int memcmp(const void *one, const void *other, size_t size) {
    int difference = 0;
    for (size_t i = 0u; i < size && difference == 0; i++) {
        difference = ((const volatile unsigned char *)one)[i] - ((const unsigned char *)other)[i];
    }
    return difference;
}
