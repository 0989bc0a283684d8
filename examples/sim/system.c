/* What standard C lacks, for POSIX and for Windows. */
#include "system.h"

#include "fail.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

typedef struct job_list {
    job_doer *work;
    void *context;
    size_t count;
    atomic_size_t next;
} job_list;

static void take_jobs(job_list *jobs)
{
    for (size_t job; (job = jobs->next++) < jobs->count;)
        jobs->work(jobs->context, job);
}

#ifdef _WIN32
#include <windows.h>

typedef HANDLE thread;

static DWORD WINAPI help(void *jobs)
{
    take_jobs(jobs);
    return 0;
}

static bool start_thread(thread *started, job_list *jobs)
{
    *started = CreateThread(NULL, 0, help, jobs, 0, NULL);
    return *started != NULL;
}

static void join_thread(thread started)
{
    WaitForSingleObject(started, INFINITE);
    CloseHandle(started);
}

static bool identify(const char *path, BY_HANDLE_FILE_INFORMATION *identity)
{
    HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    bool known = GetFileInformationByHandle(file, identity);
    CloseHandle(file);
    return known;
}

bool same_file(const char *one, const char *other)
{
    BY_HANDLE_FILE_INFORMATION a, b;
    return identify(one, &a) && identify(other, &b) &&
           a.dwVolumeSerialNumber == b.dwVolumeSerialNumber &&
           a.nFileIndexHigh == b.nFileIndexHigh && a.nFileIndexLow == b.nFileIndexLow;
}

bool replace_file(const char *from, const char *to)
{
    errno = EACCES;
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING);
}

bool create_folder(const char *path)
{
    return mkdir(path) == 0;
}

bool take_permissions(const char *draft, const char *path)
{
    (void)draft, (void)path; /* a file has those of its folder */
    return true;
}

#else
#include <pthread.h>

typedef pthread_t thread;

static void *help(void *jobs)
{
    take_jobs(jobs);
    return NULL;
}

static bool start_thread(thread *started, job_list *jobs)
{
    return pthread_create(started, NULL, help, jobs) == 0;
}

static void join_thread(thread started)
{
    pthread_join(started, NULL);
}

bool same_file(const char *one, const char *other)
{
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool replace_file(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool create_folder(const char *path)
{
    return mkdir(path, 0777) == 0;
}

/* With an access list, the group's bits of the mode stand for that list. */
static bool take_access_list(const char *draft, const char *path)
{
#ifdef __linux__
    static const char name[] = "system.posix_acl_access";
    char list[1 << 16];
    ssize_t length = getxattr(path, name, list, sizeof list);
    if (length >= 0)
        return setxattr(draft, name, list, (size_t)length, 0) == 0;
    removexattr(draft, name); /* the folder's default */
#endif
    (void)draft, (void)path;
    return true;
}

bool take_permissions(const char *draft, const char *path)
{
    mode_t mask = umask(0), mode = 0666 & ~mask;
    umask(mask);
    struct stat old;
    if (stat(path, &old) == 0) {
        bool keeps_group =
            chown(draft, old.st_uid, old.st_gid) == 0 || chown(draft, (uid_t)-1, old.st_gid) == 0;
        mode = old.st_mode & (keeps_group && take_access_list(draft, path) ? 0777 : 0700);
    }
    return chmod(draft, mode) == 0 || errno == EPERM || errno == ENOTSUP; /* as on FAT */
}
#endif

void return_freed_memory(void)
{
#ifdef __GLIBC__
    (void)malloc_trim(0);
#endif
}

void do_jobs(job_doer *work, void *context, size_t count, size_t threads)
{
    job_list jobs = {work, context, count, 0};
    thread *helpers = allocate(threads, sizeof(thread));
    size_t started = 0;
    while (started + 1 < threads && started + 1 < count && start_thread(&helpers[started], &jobs))
        started++;
    take_jobs(&jobs);
    for (size_t i = 0; i < started; i++)
        join_thread(helpers[i]);
    free(helpers);
}

struct background_job {
    job_list only;
    thread helper;
    bool has_thread;
};

background_job *start_job(job_doer *work, void *context, size_t job)
{
    background_job *self = allocate(1, sizeof *self);
    self->only = (job_list){work, context, job + 1, job};
    self->has_thread = start_thread(&self->helper, &self->only);
    if (!self->has_thread)
        take_jobs(&self->only);
    return self;
}

void finish_job(background_job **job)
{
    if (*job && (*job)->has_thread)
        join_thread((*job)->helper);
    free(*job);
    *job = NULL;
}

int64_t nanoseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

double seconds_since(int64_t nanoseconds)
{
    return (double)(nanoseconds_now() - nanoseconds) / 1e9;
}

path_kind kind_of_path(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return PATH_MISSING;
    if (S_ISDIR(status.st_mode))
        return PATH_FOLDER;
    return S_ISREG(status.st_mode) ? PATH_FILE : PATH_OTHER;
}
