/* A JACK client for the soak test. For each rise from silence on the port that it is given, it prints when that
 * sample leaves the server, in milliseconds of CLOCK_MONOTONIC: the time of the cycle that carries
 * it, its place in that cycle, and one period for playback. It prints "pause" when a thread that
 * only sleeps, on one of the cores, wakes more than 10 ms late: the machine itself stood still. */
#define _GNU_SOURCE
#include <jack/jack.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static jack_port_t *port;
static double rate;
static float last;

static double now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void *watch(void *core) {
  cpu_set_t only;
  CPU_ZERO(&only);
  CPU_SET((long)core, &only);
  sched_setaffinity(0, sizeof only, &only);
  for (;;) {
    double due = now_ms() + 2;
    usleep(2000);
    if (now_ms() - due > 10) puts("pause");
  }
  return NULL;
}

static int process(jack_nframes_t frames, void *unused) {
  (void)unused;
  double now = now_ms();
  const float *samples = jack_port_get_buffer(port, frames);
  for (jack_nframes_t i = 0; i < frames; i++) {
    if (last == 0 && samples[i] > 0) {
      printf("%.3f\n", now + (i + frames) * 1e3 / rate);
    }
    last = samples[i];
  }
  return 0;
}

int main(int argc, char **argv) {
  jack_client_t *client = jack_client_open("edges", JackNoStartServer, NULL);
  if (argc != 2 || !client) return 1;
  setvbuf(stdout, NULL, _IOLBF, 0);
  rate = jack_get_sample_rate(client);
  port = jack_port_register(client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  jack_set_process_callback(client, process, NULL);
  if (jack_activate(client) || jack_connect(client, argv[1], jack_port_name(port))) return 1;
  pthread_t thread;
  for (long core = 0; core < sysconf(_SC_NPROCESSORS_ONLN); core++) {
    pthread_create(&thread, NULL, watch, (void *)core);
  }
  pause();
}
