/* Runs the commands among its arguments, and prints a line for each. */
#include <dirent.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

static void outcome(int failed) { puts(failed ? strerror(errno) : "ok"); }

static void show(FILE *file) {
  if (!file) return outcome(1);
  for (int c; (c = getc(file)) != EOF;) putchar(c);
  putchar('\n');
}

static void put(const char *path, const char *mode, long at, const char *text) {
  FILE *file = fopen(path, mode);
  outcome(!file || fseek(file, at, SEEK_SET) || fputs(text, file) < 0 || fclose(file));
}

static void list(const char *path) {
  DIR *dir = opendir(path);
  if (!dir) return outcome(1);
  for (struct dirent *entry; (entry = readdir(dir));) printf("%s%s ", entry->d_name, entry->d_type == DT_DIR ? "/" : "");
  putchar('\n');
}

static double seconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  for (char **arg = argv + 1; *arg; arg++) {
#define ON(name, operands) else if (!strcmp(*arg, name) && (arg += operands))
    struct stat about;
    if (0) continue;
    ON("echo", 1) puts(*arg);
    ON("exit", 1) exit(atoi(*arg));
    ON("abort", 0) abort();
    ON("warn", 1) fputs(*arg, stderr);
    ON("stdin", 0) show(stdin);
    ON("poll", 1) {
      puts(poll(&(struct pollfd){0, POLLIN, 0}, 1, atoi(*arg)) ? "ready" : "silent");
      fflush(stdout);
    }
    ON("log", 2) {
      FILE *file = fopen(arg[-1], "a");
      for (int i = atoi(*arg); i > 0; i--) fputs("1234567\n", file), fflush(file);
    }
    ON("env", 0) for (char **each = environ; *each; each++) puts(*each);
    ON("cat", 1) show(fopen(*arg, "r"));
    ON("write", 2) put(arg[-1], "w", 0, *arg);
    ON("append", 2) put(arg[-1], "a", 0, *arg);
    ON("patch", 2) put(arg[-1], "r+", 1, *arg);
    ON("ls", 1) list(*arg);
    ON("size", 1) stat(*arg, &about) ? outcome(1) : (void)printf("%lld\n", about.st_size);
    ON("mkdir", 1) outcome(mkdir(*arg, 0777));
    ON("rm", 1) outcome(remove(*arg));
    ON("mv", 2) outcome(rename(arg[-1], *arg));
    ON("ln", 2) outcome(link(arg[-1], *arg));
    ON("symlink", 2) outcome(symlink(arg[-1], *arg));
    ON("time", 0) printf("%.0f\n", seconds(CLOCK_REALTIME));
    ON("sleep", 0) {
      double before = seconds(CLOCK_MONOTONIC);
      usleep(20000);
      puts(seconds(CLOCK_MONOTONIC) - before >= 0.02 ? "slept" : "woke early");
    }
    ON("random", 0) {
      unsigned long long bits = 0;
      getentropy(&bits, sizeof bits);
      printf("%llx\n", bits);
    }
    ON("grow", 0) {
      char *far = malloc(1 << 22);
      outcome(write(1, strcpy(far + (1 << 22) - 8, "grown "), 6) != 6);
    }
  }
}
