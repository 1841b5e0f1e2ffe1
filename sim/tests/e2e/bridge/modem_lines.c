/* Preloaded into a program, this names each request that would move DTR or RTS. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    int moves = request == TIOCMSET || request == TIOCMBIS || request == TIOCMBIC;
    fputs(moves ? "ioctl: modem lines\n" : "ioctl: other\n", stderr);
    int (*real)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    return real(fd, request, argument);
}
