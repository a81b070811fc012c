import { definePlugin } from 'periphon/sdk';

// Each reader is imported when a file needs it, since two of them bring a parser library.
export default definePlugin({
  name: 'layout-formats',
  contract: 1,
  layoutFormats: [
    {
      name: 'IEM',
      extensions: ['.json'],
      read: async (text, file) => (await import('./iem.js')).readIem(text, file),
    },
    {
      name: 'SpatGRIS',
      extensions: ['.xml'],
      read: async (text, file) => (await import('./spatgris.js')).readSpatGris(text, file),
    },
    {
      name: 'Zirkonium',
      extensions: ['.xml'],
      read: async (text, file) => (await import('./zirkonium.js')).readZirkonium(text, file),
    },
    {
      name: 'SSR',
      extensions: ['.asd', '.xml'],
      read: async (text, file) => (await import('./ssr.js')).readSsr(text, file),
    },
    {
      name: 'AmbDec',
      extensions: ['.ambdec', '.txt'],
      read: async (text, file) => (await import('./ambdec.js')).readAmbDec(text, file),
    },
    {
      name: 'CSV',
      extensions: ['.csv', '.tsv', '.txt'],
      read: async (text, file) => (await import('./csv.js')).readCsv(text, file),
    },
  ],
});
