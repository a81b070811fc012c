/** What a client can make the host hold or do. docs/network.md states each of these. */
export const NETWORK_LIMITS = {
  /** One OSC packet, or one line of text. */
  packetBytes: 65_536,
  addressLength: 512,
  /** In one message: an OSC type tag, or a word of text. */
  arguments: 4096,
  bundleDepth: 8,
  /** On one TCP port. */
  connections: 256,
  /** How long a TCP client may take to finish a message that it has begun. */
  partialMs: 30_000,
  /** Replies that a client has not yet taken. */
  unsentBytes: 1024 * 1024,
  /** Datagrams that wait to be handled: from one sender, and from all senders to a port. */
  senderBacklogBytes: 4 * 1024 * 1024,
  portBacklogBytes: 16 * 1024 * 1024,
  /** Asked of the system for each UDP port, to ride out a pause in the host. */
  receiveBufferBytes: 4 * 1024 * 1024,
  /** Work in one turn of the event loop. Node reads 32 datagrams a turn, so turns must be short. */
  turnMs: 1,
  /** A turn runs on for this long, so that a bundle's messages take effect together. */
  bundleMs: 20,
  /** A burst keeps its place in line until it has had both this many messages and this long. */
  burstMessages: 32,
  burstMs: 5,
} as const;
