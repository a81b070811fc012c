export { formatReport } from './report.js';
export type { CheckName, CheckResult, KitOptions, PatchReport, PluginReport } from './report.js';
export { assertConforms, testPlugin } from './run.js';
