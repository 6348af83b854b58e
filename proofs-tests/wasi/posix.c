/*
 * Calls of POSIX with their outcomes, one case to a line. It builds for Linux and for WASI, and the lines are
 * compared. Its arguments are an empty folder and a number of random sequences; its input is a file of ten digits.
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

static int root, D, F; /* the given folder, that of the case, and its file "f" */
static char buffer[8192];
static struct stat about;

/* The two libraries number errors differently. */
static const char *error_name(int code) {
#define NAME(e) if (code == e) return #e;
  NAME(EACCES) NAME(EAGAIN) NAME(EBADF) NAME(EBUSY) NAME(EEXIST) NAME(EFAULT) NAME(EINVAL) NAME(EISDIR) NAME(ELOOP)
  NAME(ENAMETOOLONG) NAME(ENOENT) NAME(ENOSYS) NAME(ENOTDIR) NAME(ENOTEMPTY) NAME(ENOTSOCK) NAME(ENOTSUP) NAME(EPERM)
  NAME(ESPIPE)
#ifdef ENOTCAPABLE
  NAME(ENOTCAPABLE)
#endif
  return "another error";
}

static long long N(long long n) { return n < 0 ? printf(" %s", error_name(errno)) : printf(" %lld", n), n; }
static int OK(int n) { return printf(" %s", n < 0 ? error_name(errno) : "ok"), n; }
static void code(int e) { printf(" %s", e ? error_name(e) : "ok"); }

static void bytes(const char *text, long count) {
  if (count < 0) return (void)OK(-1);
  printf(" \"");
  for (long i = 0; i < count; i++) printf(text[i] > 31 && text[i] < 127 ? "%c" : "\\%02x", (unsigned char)text[i]);
  printf("\"");
}

static int op(const char *path, int flags) { return openat(D, path, flags, 0666); }
static void try_open(const char *path, int flags) { close(OK(op(path, flags))); }
static void get(int fd, int count) { bytes(buffer, read(fd, buffer, count)); }
static void put(int fd, const char *text) { N(write(fd, text, strlen(text))); }
static void tell(int fd) { N(lseek(fd, 0, SEEK_CUR)); }
static void target(int at, const char *path, int room) { bytes(buffer, readlinkat(at, path, buffer, room)); }
static void make(const char *path) { close(op(path, O_WRONLY | O_CREAT)); }

static void cat(const char *path) {
  int fd = op(path, O_RDONLY);
  fd < 0 ? (void)OK(fd) : get(fd, 100);
  close(fd);
}

static void described(int status) {
  if (status < 0) OK(-1);
  else if (S_ISDIR(about.st_mode)) printf(" folder");
  else printf(" %s(%d,%d)", S_ISLNK(about.st_mode) ? "link" : "file", (int)about.st_size, (int)about.st_nlink);
}
static void look(const char *path, int flags) { described(fstatat(D, path, &about, flags)); }

static int by_name(const void *a, const void *b) { return strcmp(a, b); }

/* Without the dots, so that a host that omits them fails one case and not all. */
static void list(int at, const char *path) {
  static char names[64][64];
  int fd = openat(at, path, O_RDONLY | O_DIRECTORY), count = 0;
  DIR *dir = fd < 0 ? NULL : fdopendir(fd);
  if (!dir) return (void)OK(-1);
  for (struct dirent *e; count < 64 && (e = readdir(dir));)
    if (*e->d_name != '.') snprintf(names[count++], 64, "%.60s%s", e->d_name, e->d_type == DT_DIR ? "/" : e->d_type == DT_LNK ? "@" : "");
  closedir(dir);
  qsort(names, count, 64, by_name);
  for (int i = 0; i < count; i++) bytes(names[i], strlen(names[i]));
}

/* Lists 300 long names, which take several calls, and may remove each as it comes. */
static void list_many(int removing) {
  int count = 0;
  for (int i = 0; i < 300; i++) sprintf(buffer, "e/%0100d", i), make(buffer);
  DIR *dir = fdopendir(op("e", O_RDONLY | O_DIRECTORY));
  for (struct dirent *e; (e = readdir(dir)) && count < 999;)
    if (*e->d_name != '.' && ++count && removing) unlinkat(dirfd(dir), e->d_name, 0);
  N(count), closedir(dir), OK(unlinkat(D, "e", AT_REMOVEDIR));
}

static void times_of(const char *path) {
  fstatat(D, path, &about, AT_SYMLINK_NOFOLLOW);
  N(about.st_atim.tv_sec), N(about.st_atim.tv_nsec), N(about.st_mtim.tv_sec), N(about.st_mtim.tv_nsec);
}

static void polled(int fd, int events, int timeout) {
  struct pollfd one = {fd, events, 0};
  N(poll(&one, 1, timeout)), N(!!(one.revents & POLLIN)), N(!!(one.revents & POLLOUT)), N(!!(one.revents & POLLNVAL));
}

static long long now(clockid_t clock) {
  struct timespec t;
  return clock_gettime(clock, &t) ? -1 : t.tv_sec * 1000000000LL + t.tv_nsec;
}

/* A new folder with a file, a folder with a file, an empty folder, and links to a file, a folder, nothing and itself. */
static void begin(const char *name) {
  static int count;
  for (int fd = root + 1; fd < root + 12; fd++) close(fd);
  sprintf(buffer, "%d", count++);
  mkdirat(root, buffer, 0777);
  D = openat(root, buffer, O_RDONLY | O_DIRECTORY);
  F = op("f", O_RDWR | O_CREAT);
  pwrite(F, "abcdef", 6, 0);
  mkdirat(D, "d", 0777), mkdirat(D, "e", 0777), make("d/g");
  symlinkat("f", D, "lf"), symlinkat("e", D, "le"), symlinkat("n", D, "ln"), symlinkat("ll", D, "ll");
  printf("%s:", name);
}

#define CASE(name, ...) { begin(name); __VA_ARGS__; puts(""); fflush(stdout); }
#define TIMES(...) ((struct timespec[]){__VA_ARGS__})
#define FOLDER (O_RDONLY | O_DIRECTORY)
#define NOFOLLOW AT_SYMLINK_NOFOLLOW

/* Each call that takes a path, on each kind of file, with each way to end a path. */
static void paths(void) {
  const char *names[] = {"f", "d", "e", "n", "lf", "le", "ln", "ll"}, *ends[] = {"", "/", "/.", "/n"};
  for (int i = 0; i < 32; i++) {
    char p[16], name[64];
    sprintf(p, "%s%s", names[i / 4], ends[i % 4]);
#define ON(call, ...) { sprintf(name, "%s %s", call, p); CASE(name, __VA_ARGS__; list(D, ".")) }
    ON("stat", look(p, 0), look(p, NOFOLLOW))
    ON("open", try_open(p, O_RDONLY), try_open(p, O_WRONLY), try_open(p, FOLDER), try_open(p, O_RDONLY | O_NOFOLLOW))
    ON("create", try_open(p, O_WRONLY | O_CREAT | O_EXCL), try_open(p, O_WRONLY | O_CREAT | O_TRUNC))
    ON("readlink", target(D, p, 100))
    ON("mkdir", OK(mkdirat(D, p, 0777)))
    ON("rmdir", OK(unlinkat(D, p, AT_REMOVEDIR)))
    ON("unlink", OK(unlinkat(D, p, 0)))
    ON("rename from", OK(renameat(D, p, D, "x")))
    ON("rename a file to", OK(renameat(D, "d/g", D, p)))
    ON("rename a folder to", OK(renameat(D, "d", D, p)))
    ON("link from", OK(linkat(D, p, D, "x", 0)), OK(linkat(D, p, D, "y", AT_SYMLINK_FOLLOW)))
    ON("link to", OK(linkat(D, "d/g", D, p, 0)))
    ON("symlink", OK(symlinkat("f", D, p)))
  }
}

static void names(void) {
  CASE("a byte order mark", make("\xef\xbb\xbf" "f"), cat("f"), OK(unlinkat(D, "\xef\xbb\xbf" "f", 0)), list(D, "."))
  CASE("names that are not UTF-8", make("e/\xe9"), make("e/\xe8"), make("e/\xef\xbf\xbd"), list(D, "e"))
  CASE("a folder that is not UTF-8", OK(mkdirat(D, "\xff", 0777)), OK(renameat(D, "f", D, "\xff/\xfe")), cat("\xff/\xfe"))
  CASE("a target that is not UTF-8", OK(symlinkat("\xe9", D, "x")), make("x"), target(D, "x", 9), list(D, "."))
  CASE("a backslash and a colon", make("e/a\\b"), make("e/c:d"), list(D, "e"))
  CASE("an empty path", look("", 0), try_open("", O_RDONLY), OK(mkdirat(D, "", 0777)), OK(symlinkat("", D, "x")))
  CASE("a long name", memset(buffer, 'x', 300), buffer[300] = 0, try_open(buffer, O_WRONLY | O_CREAT))
  CASE("dots and slashes", cat("d/..//./f"), cat("le/../f"), cat("n/../f"), cat("f/../f"))
  CASE("a short buffer for readlink", symlinkat("abcdef", D, "x"), target(D, "x", 3), target(D, "x", 6))
  CASE("a target with a slash", symlinkat("f/", D, "x"), symlinkat("e/", D, "y"), look("x", 0), look("y", 0))
  CASE("a link that leads up", OK(symlinkat("../f", D, "d/x")), cat("d/x"))
  CASE("a path above its descriptor", OK(openat(op("d", FOLDER), "../f", O_RDONLY)))
}

static void files(void) {
  char a[3], b[9];
  struct iovec in[] = {{a, 0}, {a, 3}, {b, 9}}, out[] = {{"12", 2}, {"", 0}, {"345", 3}};
  int fd;
  CASE("short reads", get(F, 4), get(F, 0), get(F, 4), get(F, 4), tell(F))
  CASE("readv", N(readv(F, in, 3)), bytes(a, 3), bytes(b, 3), N(preadv(F, in, 3, 4)), bytes(a, 2))
  CASE("writev", N(writev(F, out, 3)), N(pwritev(F, out, 3, 7)), tell(F), cat("f"))
  CASE("seek", N(lseek(F, -2, SEEK_END)), N(lseek(F, -9, SEEK_CUR)), N(lseek(F, 0, 77)), get(F, 9))
  CASE("a hole", N(lseek(F, 8, SEEK_SET)), get(F, 1), put(F, "x"), cat("f"))
  CASE("beyond 4 GiB", N(pwrite(F, "x", 1, 1LL << 32)), N(lseek(F, 0, SEEK_END)), OK(ftruncate(F, 0)))
  CASE("negative offsets", N(pread(F, a, 1, -1)), N(pwrite(F, a, 1, -1)), OK(ftruncate(F, -1)))
  CASE("append", fd = op("f", O_RDWR | O_APPEND), tell(fd), get(fd, 2), put(fd, "g"), tell(fd), cat("f"))
  CASE("append after a seek", fd = op("f", O_WRONLY | O_APPEND), lseek(fd, 1, SEEK_SET), put(fd, ""), tell(fd), put(fd, "g"), cat("f"))
  CASE("two that append", fd = op("f", O_WRONLY | O_APPEND), put(op("f", O_WRONLY | O_APPEND), "1"), put(fd, "2"), cat("f"))
  CASE("append turned on", OK(fcntl(F, F_SETFL, O_APPEND)), N(!!(fcntl(F, F_GETFL) & O_APPEND)), put(F, "g"), cat("f"))
  CASE("append turned off", fd = op("f", O_WRONLY | O_APPEND), OK(fcntl(fd, F_SETFL, 0)), put(fd, "X"), cat("f"))
  CASE("append to a moved file", renameat(D, "f", D, "x"), make("f"), OK(fcntl(F, F_SETFL, O_APPEND)), put(F, "g"), cat("x"), cat("f"))
  CASE("the mode of access", N((fcntl(op("f", O_RDONLY), F_GETFL) & O_ACCMODE) == O_RDONLY), N((fcntl(F, F_GETFL) & O_ACCMODE) == O_RDWR))
  CASE("open to read", fd = op("f", O_RDONLY), put(fd, "x"), N(pwrite(fd, "x", 1, 0)), OK(ftruncate(fd, 0)), code(posix_fallocate(fd, 0, 9)))
  CASE("open to write", fd = op("f", O_WRONLY), get(fd, 1), N(pread(fd, a, 1, 0)), put(fd, "x"), cat("f"))
  CASE("truncate", OK(ftruncate(F, 2)), OK(ftruncate(F, 4)), tell(F), cat("f"))
  CASE("allocate", code(posix_fallocate(F, 0, 2)), code(posix_fallocate(F, 6, 2)), code(posix_fallocate(F, 0, 0)), cat("f"))
  CASE("advise", code(posix_fadvise(F, 0, 0, POSIX_FADV_RANDOM)), code(posix_fadvise(F, 0, 0, 77)))
  CASE("sync", OK(fsync(F)), OK(fdatasync(F)), OK(fdatasync(op("f", O_RDONLY))), OK(fsync(D)))
  CASE("synchronous writes", fd = OK(op("f", O_WRONLY | O_SYNC)), put(fd, "x"), cat("f"))
  CASE("a removed file", unlinkat(D, "f", 0), described(fstat(F, &about)), get(F, 9))
  CASE("one file by two names", linkat(D, "f", D, "x", 0), OK(renameat(D, "f", D, "x")), look("f", 0), look("x", 0))
  CASE("the lowest free number", fd = op("f", O_RDONLY), op("f", O_RDONLY), close(fd), N(op("f", O_RDONLY) == fd))
  CASE("a closed descriptor", close(F), OK(close(F)), get(F, 1), put(F, "x"), tell(F), OK(fstat(F, &about)), OK(fsync(F)))
  CASE("no socket", OK(shutdown(F, SHUT_RD)), OK(shutdown(99, SHUT_RD)), N(isatty(F)))
  CASE("times", OK(futimens(F, TIMES({1, 5000}, {1700000000, 123457000}))), times_of("f"))
  CASE("one time of two", futimens(F, TIMES({1, 1000}, {2, 0})), OK(futimens(F, TIMES({0, UTIME_OMIT}, {3, 0}))), times_of("f"))
  CASE("times of a link", OK(utimensat(D, "lf", TIMES({1, 0}, {2, 0}), NOFOLLOW)), times_of("lf"))
  CASE("times through a link", OK(utimensat(D, "lf", TIMES({1, 0}, {2, 0}), 0)), times_of("f"))
  CASE("times of a folder", OK(futimens(op("d", FOLDER), TIMES({1, 0}, {2, 0}))), times_of("d"))
  CASE("times in nanoseconds", OK(futimens(F, TIMES({1, 1}, {2, 999999999}))), times_of("f"))
}

static void folders(void) {
  int fd;
  DIR *dir;
  struct dirent *e;
  CASE("a folder as a file", get(D, 1), put(D, "x"), OK(ftruncate(D, 0)))
  CASE("a file as a folder", OK(openat(F, "x", O_RDONLY)), OK(mkdirat(F, "x", 0777)))
  CASE("a moved folder", fd = op("d", FOLDER), renameat(D, "d", D, "x"), mkdirat(D, "d", 0777), list(fd, "."))
  CASE("a folder in a moved one", mkdirat(D, "d/s", 0777), fd = op("d/s", FOLDER), renameat(D, "d", D, "x"), OK(mkdirat(fd, "y", 0777)), list(D, "x/s"))
  CASE("a removed folder", fd = op("e", FOLDER), unlinkat(D, "e", AT_REMOVEDIR), mkdirat(D, "e", 0777), OK(mkdirat(fd, "x", 0777)), described(fstat(fd, &about)))
  CASE("a replaced folder", fd = op("e", FOLDER), OK(renameat(D, "d", D, "e")), OK(openat(fd, "g", O_RDONLY)))
  CASE("a folder into itself", OK(renameat(D, "d", D, "d/x")), OK(renameat(D, "d/g", D, "d")), OK(renameat(D, "e", D, "d")))
  CASE("a long listing", list_many(0))
  CASE("removing while listing", list_many(1))
  CASE("listing again", dir = fdopendir(op("e", FOLDER)); while (readdir(dir)); make("e/x"), rewinddir(dir); while ((e = readdir(dir))) if (*e->d_name != '.') N(1))
  CASE("dots and numbers in a listing", dir = fdopendir(op("d", FOLDER)); while ((e = readdir(dir))) {
    sprintf(buffer, "d/%s", e->d_name), fstatat(D, buffer, &about, 0), N(about.st_ino == e->d_ino);
  })
}

static void others(void) {
  struct timespec t = {0, 5000000};
  long long start;
  CASE("standard input is a file", described(fstat(0, &about)), get(0, 3), tell(0), N(isatty(0)), put(0, "x"))
  CASE("standard input seeks", N(lseek(0, -2, SEEK_END)), get(0, 9), bytes(buffer, pread(0, buffer, 2, 1)), polled(0, POLLIN, 0))
  CASE("standard output is a pipe", tell(1), N(isatty(1)), polled(1, POLLOUT, 0))
  CASE("poll a file", polled(F, POLLIN | POLLOUT, 1000))
  CASE("poll a closed descriptor", close(F), polled(F, POLLIN, 1000))
  CASE("sleep", start = now(CLOCK_MONOTONIC), OK(nanosleep(&t, NULL)), N(now(CLOCK_MONOTONIC) - start >= 5000000))
  CASE("sleep until", start = now(CLOCK_REALTIME) + 5000000, t = (struct timespec){start / 1000000000, start % 1000000000},
       code(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &t, NULL)), N(now(CLOCK_REALTIME) >= start))
  CASE("resolution", OK(clock_getres(CLOCK_MONOTONIC, &t)), N(t.tv_nsec > 0), OK(clock_getres(CLOCK_REALTIME, &t)), N(t.tv_nsec > 0))
  CASE("entropy and yielding", OK(getentropy(buffer, 256)), N(memcmp(buffer, buffer + 128, 128) != 0), OK(sched_yield()))
}

static unsigned long long state;
static int below(int n) { return ((state = state * 6364136223846793005ULL + 1442695040888963407ULL) >> 33) % n; }

/* No link leads up or to ".", so "NAME/.." stays inside. */
static char *random_path(char *path, int dots) {
  const char *names[] = {"f", "d", "e", "n", "x", "g", "lf", "le", "ln"}, *ends[] = {"/", "/.", "/..", "//"};
  strcpy(path, names[below(9)]);
  if (below(3) == 0) strcat(strcat(path, "/"), names[below(9)]);
  if (below(6) == 0) strcat(path, ends[below(dots ? 4 : 1)]);
  return path;
}

/* Forty calls, through two folders and on one file that stay open while names move. */
static void sequence(void) {
  int at[] = {D, D, D, op("d", FOLDER), op("e", FOLDER)};
  int modes[] = {O_RDONLY, O_RDWR, O_RDWR | O_CREAT, O_WRONLY | O_CREAT | O_EXCL, O_RDWR | O_APPEND | O_CREAT, O_RDWR | O_TRUNC};
  for (int i = 0; i < 40; i++) {
    char p[32], q[32];
    int call = below(14), a = at[below(5)], b = at[below(5)], n = below(6), fd;
    random_path(p, call != 0), random_path(q, 1);
    if (getenv("VERBOSE")) printf("\n%d %d %s %d %s %d", call, a - D, p, b - D, q, n);
    switch (call) {
      case 0: OK(symlinkat(p, b, q)); break;
      case 1: OK(mkdirat(a, p, 0777)); break;
      case 2: OK(unlinkat(a, p, n % 2 ? AT_REMOVEDIR : 0)); break;
      case 3: case 4: case 5: OK(renameat(a, p, b, q)); break;
      case 6: OK(linkat(a, p, b, q, n % 2 ? AT_SYMLINK_FOLLOW : 0)); break;
      case 7: described(fstatat(a, p, &about, n % 2 ? NOFOLLOW : 0)); break;
      case 8: target(a, p, 32); break;
      case 9:
        if ((fd = OK(openat(a, p, modes[n], 0666))) < 0) break;
        if (fstat(fd, &about), S_ISDIR(about.st_mode)) close(fd);
        else close(F), F = fd;
        break;
      case 10: put(F, p); break;
      case 11: get(F, n + 1); break;
      case 12: N(lseek(F, n - 2, below(2) ? SEEK_CUR : SEEK_END)); break;
      case 13: list(a, p); break;
    }
  }
  list(D, ".");
}

int main(int argc, char **argv) {
  if (argc != 3 || (root = open(argv[1], FOLDER)) < 0) return 2;
  paths(), names(), files(), folders(), others();
  for (int i = 0; i < atoi(argv[2]); i++) {
    char name[32];
    sprintf(name, "sequence %d", i), state = i;
    CASE(name, sequence())
  }
}
