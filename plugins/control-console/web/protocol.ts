// All that the page takes from the server's code.
export * from '../src/protocol.js';
