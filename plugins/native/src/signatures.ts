/** The result and the arguments of each `bbx_graph_` function, as koffi names them. */
export const SIGNATURES = {
  create: ['void *'],
  destroy: ['void', 'void *'],
  prepare: ['int', 'void *', 'double', 'uint32', 'uint32'],
  reset: ['int', 'void *'],
  process: [
    ...['void', 'void *', 'void *', 'void *', 'uint32', 'uint32'],
    ...['void *', 'uint32', 'void *', 'uint32'],
  ],
};

/** A library built with bbx leaves every later channel untouched. */
export const BBX_CHANNELS = 2;

/** Zeros after the last parameter, for a library that expects more than were declared. */
export const SPARE_PARAMETERS = 256;
