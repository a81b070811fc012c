/*
 * A fader for any number of channels, which MIDI volume (controller 7) also moves. With MODE at
 * Ring it pans as well, over an even ring whose channels run clockwise from the front.
 *
 *   periphon plugin codegen parameters.json --c bbx_params.h
 *   gcc -O2 -shared -fPIC -I../include fader.c -o fader.so -lm
 */
#include <math.h>
#include <stdlib.h>

#include "bbx_ffi.h"
#include "bbx_params.h"

#define QUARTER_TURN 1.57079632679f
#define SMOOTHING_SECONDS 0.002
#define MIDI_VOLUME 7

enum { MODE_LEVEL, MODE_RING };

struct BbxGraph {
  float *gains; /* one for each channel, on the way to its target */
  uint32_t channels;
  float smoothing;
  float volume;
  bool started;
};

BbxGraph *bbx_graph_create(void) { return calloc(1, sizeof(BbxGraph)); }

void bbx_graph_destroy(BbxGraph *graph) {
  if (graph) free(graph->gains);
  free(graph);
}

BbxError bbx_graph_prepare(BbxGraph *graph, double sample_rate, uint32_t buffer_size,
                           uint32_t num_channels) {
  if (!graph) return BBX_ERROR_NULL_POINTER;
  if (buffer_size == 0) return BBX_ERROR_INVALID_BUFFER_SIZE;
  if (num_channels == 0) return BBX_ERROR_INVALID_PARAMETER;
  free(graph->gains);
  graph->gains = calloc(num_channels, sizeof(float));
  if (!graph->gains) return BBX_ERROR_ALLOCATION_FAILED;
  graph->channels = num_channels;
  graph->smoothing = (float)(1 - exp(-1 / (SMOOTHING_SECONDS * sample_rate)));
  return bbx_graph_reset(graph);
}

BbxError bbx_graph_reset(BbxGraph *graph) {
  if (!graph) return BBX_ERROR_NULL_POINTER;
  if (!graph->gains) return BBX_ERROR_GRAPH_NOT_PREPARED;
  graph->volume = 1;
  graph->started = false;
  return BBX_ERROR_OK;
}

/* Constant power between the two speakers on either side. Positive azimuth is left. */
static float ring_gain(float azimuth, uint32_t channel, uint32_t channels) {
  float speakers_away = fabsf(remainderf(azimuth / 360 * channels + channel, channels));
  if (channels == 1) return 1;
  return speakers_away < 1 ? cosf(speakers_away * QUARTER_TURN) : 0;
}

static void render(BbxGraph *graph, const float *const *inputs, float *const *outputs,
                   const float *params, uint32_t from, uint32_t to) {
  if (from == to) return;
  float level = params[PARAM_MUTE] ? 0 : graph->volume * powf(10, params[PARAM_GAIN] / 20);
  for (uint32_t c = 0; c < graph->channels; c++) {
    float target = level;
    if (params[PARAM_MODE] == MODE_RING) {
      target *= ring_gain(params[PARAM_AZIMUTH], c, graph->channels);
    }
    float gain = graph->started ? graph->gains[c] : target;
    for (uint32_t i = from; i < to; i++) {
      /* Landing on the target keeps a fade to silence out of the slow denormal range. */
      gain = fabsf(target - gain) < 1e-5f ? target : gain + (target - gain) * graph->smoothing;
      outputs[c][i] = inputs[c][i] * gain;
    }
    graph->gains[c] = gain;
  }
  graph->started = true;
}

void bbx_graph_process(BbxGraph *graph, const float *const *inputs, float *const *outputs,
                       uint32_t num_channels, uint32_t num_samples, const float *params,
                       uint32_t num_params, const BbxMidiEvent *midi_events,
                       uint32_t num_midi_events) {
  if (!graph || num_channels != graph->channels || num_params < PARAM_COUNT) return;
  uint32_t done = 0;
  for (uint32_t e = 0; e < num_midi_events; e++) {
    BbxMidiMessage midi = midi_events[e].message;
    if (midi.status != BBX_MIDI_STATUS_CONTROL_CHANGE || midi.data_1 != MIDI_VOLUME) continue;
    render(graph, inputs, outputs, params, done, midi_events[e].sample_offset);
    done = midi_events[e].sample_offset;
    graph->volume = midi.data_2 / 127.0f;
  }
  render(graph, inputs, outputs, params, done, num_samples);
}
