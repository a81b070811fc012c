/*
 * The C interface that Periphon's `native` patch loads. It is binary compatible with bbx_audio 0.4.
 *
 * A library exports all five functions. The host calls create, prepare, reset, any number of
 * process, then destroy, all from one thread. Different graphs may run on different threads at the
 * same time, so keep state in the graph and not in globals.
 */
#ifndef BBX_FFI_H
#define BBX_FFI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32)
#define BBX_EXPORT __declspec(dllexport)
#else
#define BBX_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* One instance of the effect. The library defines it; the host never looks inside. */
typedef struct BbxGraph BbxGraph;

typedef enum BbxError {
  BBX_ERROR_OK = 0,
  BBX_ERROR_NULL_POINTER = 1,
  BBX_ERROR_INVALID_PARAMETER = 2,
  BBX_ERROR_INVALID_BUFFER_SIZE = 3,
  BBX_ERROR_GRAPH_NOT_PREPARED = 4,
  BBX_ERROR_ALLOCATION_FAILED = 5
} BbxError;

typedef enum BbxMidiStatus {
  BBX_MIDI_STATUS_UNKNOWN = 0,
  BBX_MIDI_STATUS_NOTE_OFF = 1,
  BBX_MIDI_STATUS_NOTE_ON = 2,
  BBX_MIDI_STATUS_POLYPHONIC_AFTERTOUCH = 3,
  BBX_MIDI_STATUS_CONTROL_CHANGE = 4,
  BBX_MIDI_STATUS_PROGRAM_CHANGE = 5,
  BBX_MIDI_STATUS_CHANNEL_AFTERTOUCH = 6,
  BBX_MIDI_STATUS_PITCH_WHEEL = 7
} BbxMidiStatus;

typedef struct BbxMidiMessage {
  uint8_t channel; /* 0 to 15 */
  BbxMidiStatus status;
  uint8_t data_1;
  uint8_t data_2;
} BbxMidiMessage;

typedef struct BbxMidiEvent {
  BbxMidiMessage message;
  uint32_t sample_offset; /* below num_samples */
} BbxMidiEvent;

/* Off the audio path; may allocate. NULL means that it failed. */
BBX_EXPORT BbxGraph *bbx_graph_create(void);

/* Off the audio path; may allocate. No later block is longer than buffer_size. */
BBX_EXPORT BbxError bbx_graph_prepare(BbxGraph *handle, double sample_rate, uint32_t buffer_size,
                                      uint32_t num_channels);

/* Forgets past audio. */
BBX_EXPORT BbxError bbx_graph_reset(BbxGraph *handle);

/*
 * On the audio path: never allocate, lock or wait. There are num_channels inputs and as many
 * outputs, each of num_samples; they never overlap, and the outputs arrive zeroed. params is in the
 * order of parameters.json. midi_events is sorted by offset. No pointer outlives the call.
 */
BBX_EXPORT void bbx_graph_process(BbxGraph *handle, const float *const *inputs,
                                  float *const *outputs, uint32_t num_channels,
                                  uint32_t num_samples, const float *params, uint32_t num_params,
                                  const BbxMidiEvent *midi_events, uint32_t num_midi_events);

/* Off the audio path. The handle is never used again. */
BBX_EXPORT void bbx_graph_destroy(BbxGraph *handle);

#ifdef __cplusplus
}
#endif

#endif /* BBX_FFI_H */
