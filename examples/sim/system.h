/* What standard C lacks, for POSIX and for Windows. */
#ifndef SIM_SYSTEM_H
#define SIM_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum path_kind { PATH_MISSING, PATH_FILE, PATH_FOLDER, PATH_OTHER } path_kind;

/* A monotonic clock. */
int64_t nanoseconds_now(void);
double seconds_since(int64_t nanoseconds);

/* Calls `work` once for each job from 0 to count - 1, and waits for them all. The jobs start in
 * that order, on at most `threads` threads, the caller's included. */
typedef void job_doer(void *context, size_t job);
void do_jobs(job_doer *work, void *context, size_t count, size_t threads);

/* Does one job on a thread of its own, or at once if none can be started. Finishing waits for it,
 * and sets the pointer to NULL, which it also accepts. */
typedef struct background_job background_job;
background_job *start_job(job_doer *work, void *context, size_t job);
void finish_job(background_job **job);

/* Hands memory that has been freed back to the system, where the C library would keep it. */
void return_freed_memory(void);

/* Both follow links. Two paths are the same file only if it exists. */
path_kind kind_of_path(const char *path);
bool same_file(const char *one, const char *other);

/* These return false on failure, with the cause in errno. */
bool create_folder(const char *path);
bool replace_file(const char *from, const char *to);

/* Gives a draft the permissions of the file at `path`, or else those of any new file. */
bool take_permissions(const char *draft, const char *path);

#endif
