/* A JACK client for the soak test. For each rise from silence on the port that it is given, it prints when that
 * sample leaves the server, in milliseconds of CLOCK_MONOTONIC: the time of the cycle that carries
 * it, its place in that cycle, and one period for playback. */
#include <jack/jack.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static jack_port_t *port;
static double rate;
static float last;

static int process(jack_nframes_t frames, void *unused) {
  (void)unused;
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  const float *samples = jack_port_get_buffer(port, frames);
  for (jack_nframes_t i = 0; i < frames; i++) {
    if (last == 0 && samples[i] > 0) {
      printf("%.3f\n", now.tv_sec * 1e3 + now.tv_nsec / 1e6 + (i + frames) * 1e3 / rate);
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
  pause();
}
