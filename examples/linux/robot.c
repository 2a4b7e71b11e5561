/* Three periodic threads under SCHED_FIFO on one CPU, as something to record. It needs root.
 *
 *   cc -O2 -pthread -o robot robot.c && ./robot SECONDS
 *
 * It prints how many jobs of each thread ended after their next release.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define SECOND 1000000000LL
#define MICROSECOND 1000LL

struct loop {
  const char *name;
  int priority;
  long long period, usual, rare; /* in microseconds; one job in 25 takes the rare time */
  long long jobs, late;
};

static struct loop loops[] = {
    {"steer", 80, 5000, 300, 600, 0, 0},
    {"sense", 70, 10000, 800, 1600, 0, 0},
    {"plan", 60, 20000, 1500, 16000, 0, 0},
};
static long long first_release, end;

static long long read_clock(clockid_t id) {
  struct timespec time;
  clock_gettime(id, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

static void *repeat(void *argument) {
  struct loop *loop = argument;
  unsigned seed = first_release + loop->priority;
  struct sched_param fifo = {.sched_priority = loop->priority};
  pthread_setname_np(pthread_self(), loop->name);
  if (sched_setscheduler(0, SCHED_FIFO, &fifo) != 0) {
    perror("SCHED_FIFO");
    exit(1);
  }
  for (long long release = first_release; release < end; release += loop->period * MICROSECOND) {
    struct timespec due = {release / SECOND, release % SECOND};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
    long long mean = rand_r(&seed) % 25 == 0 ? loop->rare : loop->usual;
    long long done = read_clock(CLOCK_THREAD_CPUTIME_ID) + mean * (750 + rand_r(&seed) % 501);
    while (read_clock(CLOCK_THREAD_CPUTIME_ID) < done) {
    }
    loop->jobs++;
    loop->late += read_clock(CLOCK_MONOTONIC) > release + loop->period * MICROSECOND;
  }
  return NULL;
}

int main(int count, char **arguments) {
  enum { LOOPS = sizeof loops / sizeof *loops };
  pthread_t threads[LOOPS];
  cpu_set_t cpu;
  CPU_ZERO(&cpu);
  CPU_SET(sched_getcpu(), &cpu);
  sched_setaffinity(0, sizeof cpu, &cpu);
  first_release = read_clock(CLOCK_MONOTONIC) + SECOND / 4;
  end = first_release + (count > 1 ? atoi(arguments[1]) : 5) * SECOND;
  for (int i = 0; i < LOOPS; i++) {
    pthread_create(&threads[i], NULL, repeat, &loops[i]);
  }
  for (int i = 0; i < LOOPS; i++) {
    pthread_join(threads[i], NULL);
    printf("%s: %lld of %lld jobs were late\n", loops[i].name, loops[i].late, loops[i].jobs);
  }
  return 0;
}
