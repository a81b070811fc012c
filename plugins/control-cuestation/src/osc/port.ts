/** Where CueStation's server listens, over UDP and TCP. */
export const PORT = 14005;
