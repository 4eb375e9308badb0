// For LD_PRELOAD. Gives Linux programs these traits of macOS: a named pipe holds 8 KiB, the poller reports it only while
// it holds bytes, there is no /proc, and /bin/sh is bash.
// FOLDER holds this library, and the awk and ps that go with it.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int is_named_pipe(int descriptor) {
  struct stat status;
  if (fstat(descriptor, &status) != 0 || !S_ISFIFO(status.st_mode)) return 0;
  char link[32], first;
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return readlink(link, &first, 1) == 1 && first == '/';
}

// Nothing can be found under the empty name.
static const char *without_proc(const char *path) {
  return strcmp(path, "/proc") == 0 || strncmp(path, "/proc/", 6) == 0 ? "" : path;
}

static int open_in(int folder, const char *path, int flags, mode_t mode) {
  int descriptor = REAL(openat)(folder, without_proc(path), flags, mode);
  if (descriptor >= 0 && is_named_pipe(descriptor)) fcntl(descriptor, F_SETPIPE_SZ, 8192);
  return descriptor;
}

#define OPENER(name, folder, ...)                                                \
  int name(__VA_ARGS__, int flags, ...) {                                        \
    va_list rest;                                                                \
    va_start(rest, flags);                                                       \
    int creates = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;         \
    mode_t mode = creates ? va_arg(rest, mode_t) : 0;                            \
    va_end(rest);                                                                \
    return open_in(folder, path, flags, mode);                                   \
  }

OPENER(open, AT_FDCWD, const char *path)
OPENER(open64, AT_FDCWD, const char *path)
OPENER(openat, folder, int folder, const char *path)

int faccessat(int folder, const char *path, int mode, int flags) {
  return REAL(faccessat)(folder, without_proc(path), mode, flags);
}

int epoll_pwait(int poller, struct epoll_event *events, int room, int timeout, const sigset_t *signals) {
  int count = REAL(epoll_pwait)(poller, events, room, timeout, signals);
  if (count <= 0) return count;
  int kept = 0;
  for (int at = 0; at < count; at++) {
    struct epoll_event event = events[at];
    if ((event.events & (EPOLLHUP | EPOLLERR)) && is_named_pipe(event.data.fd)) event.events &= ~(EPOLLHUP | EPOLLERR);
    if (event.events) events[kept++] = event;
  }
  if (kept > 0 || timeout == 0) return kept;
  // Linux would report the same end again at once. An interruption makes the caller wait for the rest of its time.
  poll(NULL, 0, 1);
  errno = EINTR;
  return -1;
}

// Node starts programs with this. fnsh gives some of them an environment of its own, and they too must be on macOS.
int execvp(const char *program, char *const words[]) {
  const char *path = getenv("PATH");
  char *longer;
  if (!getenv("LD_PRELOAD") && path && asprintf(&longer, FOLDER ":%s", path) > 0) {
    setenv("LD_PRELOAD", FOLDER "/traits.so", 1);
    setenv("PATH", longer, 1);
  }
  // The first line of the command spells it /bin/././sh.
  int is_sh = strcmp(program, "/bin/sh") == 0 || fnmatch("/bin/./*/sh", program, 0) == 0;
  return REAL(execvp)(is_sh ? "/bin/bash" : program, words);
}
