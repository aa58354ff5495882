#include "support/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/diag.h"
#include "support/vec.h"

static bool report(const char *verb, const char *path)
{
    diag_error(NO_LOCATION, "cannot %s '%s': %s", verb, path, strerror(errno));
    return false;
}

char *file_read(Arena *arena, const char *path, size_t limit, size_t *size)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        report("read", path);
        return NULL;
    }
    size_t capacity = 4096;
    char *data = arena_alloc(arena, capacity, 1);
    *size = 0;
    while (*size <= limit && !feof(file) && !ferror(file)) {
        data = vec_reserve(arena, data, *size, &capacity, 1);
        *size += fread(data + *size, 1, capacity - *size, file);
    }
    bool ok = !ferror(file) || report("read", path);
    fclose(file);
    if (ok && *size > limit) {
        diag_error(NO_LOCATION, "'%s' is larger than the limit of %zu bytes", path, limit);
        ok = false;
    }
    return ok ? vec_reserve(arena, data, *size, &capacity, 1) : NULL;
}

static bool write_all(FILE *file, const void *data, size_t size)
{
    return (size == 0 || fwrite(data, 1, size, file) == size) && fflush(file) == 0;
}

static bool write_and_close(FILE *file, const void *data, size_t size)
{
    if (!file)
        return false;
    bool written = write_all(file, data, size);
    return fclose(file) == 0 && written;
}

bool file_write(const char *path, const void *data, size_t size)
{
    if (strcmp(path, "-") == 0)
        return write_all(stdout, data, size) || report("write", path);
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_and_close(fopen(path, "wb"), data, size) || report("write", path);

    Arena arena = {0};
    const char *draft = arena_format(&arena, "%s.%ld.tmp", path, (long)getpid());
    bool ok = write_and_close(fopen(draft, "wb"), data, size) && rename(draft, path) == 0;
    if (!ok) {
        report("write", path);
        unlink(draft);
    }
    arena_free(&arena);
    return ok;
}

bool file_is_same(const char *left, const char *right)
{
    struct stat first, second;
    return left && right && stat(left, &first) == 0 && stat(right, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
