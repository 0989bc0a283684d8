#ifdef __linux__
#define _GNU_SOURCE /* NOLINT: the system's own name, for sched_getaffinity() */
#endif
#include "lib/base/threads.h"

#ifdef _WIN32
#include <windows.h>

static DWORD WINAPI thread_main(void *started)
{
    const thread *self = started;
    self->run(self->context);
    return 0;
}

bool thread_start(thread *self, void (*run)(void *context), void *context)
{
    *self = (thread){.run = run, .context = context};
    self->handle = CreateThread(NULL, 0, thread_main, self, 0, NULL);
    return self->handle != NULL;
}

void thread_join(thread *self)
{
    WaitForSingleObject(self->handle, INFINITE);
    CloseHandle(self->handle);
}

static void yield_core(void)
{
    (void)SwitchToThread();
}

bool monitor_init(monitor *self)
{
    InitializeSRWLock((SRWLOCK *)&self->lock);
    InitializeConditionVariable((CONDITION_VARIABLE *)&self->signal);
    return true;
}

void monitor_free(monitor *self)
{
    (void)self;
}

void monitor_enter(monitor *self)
{
    AcquireSRWLockExclusive((SRWLOCK *)&self->lock);
}

void monitor_leave(monitor *self)
{
    ReleaseSRWLockExclusive((SRWLOCK *)&self->lock);
}

void monitor_wait(monitor *self)
{
    (void)SleepConditionVariableSRW((CONDITION_VARIABLE *)&self->signal, (SRWLOCK *)&self->lock,
                                    INFINITE, 0);
}

void monitor_wake_all(monitor *self)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)&self->signal);
}

uint64_t process_id(void)
{
    return GetCurrentProcessId();
}

uint32_t usable_cores(void)
{
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

uint64_t real_nanoseconds(void)
{
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (uint64_t)((double)count.QuadPart * 1e9 / (double)frequency.QuadPart);
}
#else
#include <sched.h>
#include <time.h>
#include <unistd.h>

static void *thread_main(void *started)
{
    const thread *self = started;
    self->run(self->context);
    return NULL;
}

bool thread_start(thread *self, void (*run)(void *context), void *context)
{
    *self = (thread){.run = run, .context = context};
    return pthread_create(&self->handle, NULL, thread_main, self) == 0;
}

void thread_join(thread *self)
{
    pthread_join(self->handle, NULL);
}

static void yield_core(void)
{
    (void)sched_yield();
}

bool monitor_init(monitor *self)
{
    if (pthread_mutex_init(&self->lock, NULL) != 0)
        return false;
    if (pthread_cond_init(&self->signal, NULL) == 0)
        return true;
    pthread_mutex_destroy(&self->lock);
    return false;
}

void monitor_free(monitor *self)
{
    pthread_cond_destroy(&self->signal);
    pthread_mutex_destroy(&self->lock);
}

void monitor_enter(monitor *self)
{
    pthread_mutex_lock(&self->lock);
}

void monitor_leave(monitor *self)
{
    pthread_mutex_unlock(&self->lock);
}

void monitor_wait(monitor *self)
{
    /* NOLINTNEXTLINE(*-spuriously-wake-up-functions,cert-con*): each caller has its own loop */
    pthread_cond_wait(&self->signal, &self->lock);
}

void monitor_wake_all(monitor *self)
{
    pthread_cond_broadcast(&self->signal);
}

uint64_t process_id(void)
{
    return (uint64_t)getpid();
}

uint32_t usable_cores(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint32_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

uint64_t real_nanoseconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}
#endif

void thread_spin(uint32_t *rounds)
{
    enum { PATIENCE = 4096 };
    if (*rounds == PATIENCE) {
        yield_core();
        return;
    }
    ++*rounds;
#if defined(__GNUC__) && defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__GNUC__) && defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}
