/* How far the calling thread's C stack may grow, which Cython has no portable way to ask. */
#include <pthread.h>

/* What is left for FLINT, Python and the frames between two checks. */
#define FORMC_STACK_MARGIN (256 * 1024)

static char *formc_stack_floor(void) {
    static __thread char *floor;
    if (floor == NULL) {
#ifdef __APPLE__
        floor = (char *)pthread_get_stackaddr_np(pthread_self()) - pthread_get_stacksize_np(pthread_self());
#else
        pthread_attr_t attributes;
        size_t size;
        if (pthread_getattr_np(pthread_self(), &attributes) != 0) return NULL;
        pthread_attr_getstack(&attributes, (void **)&floor, &size);
        pthread_attr_destroy(&attributes);
#endif
        floor += FORMC_STACK_MARGIN;
    }
    return floor;
}
