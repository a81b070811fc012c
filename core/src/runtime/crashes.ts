/** Signals that code raises against itself. Any other came from outside, and blames no patch. */
const CRASHES: readonly string[] = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGFPE', 'SIGABRT', 'SIGTRAP'];

/** Windows has no signals. These exit codes are the C runtime's `abort`, Node's, and a breakpoint. */
const WINDOWS_ABORTS: readonly number[] = [3, 134, 0x80000003];
const WINDOWS_CONTROL_C = 0xc000013a;

/** Whether a process's own code ended it. */
export function isCrash(
  { signal, exitCode }: { readonly signal?: string; readonly exitCode?: number },
  platform = process.platform,
): boolean {
  if (platform !== 'win32' || exitCode === undefined) return CRASHES.includes(signal ?? '');
  const status = exitCode >>> 0;
  // An unhandled exception exits with its NTSTATUS, and those of errors begin with 0xC.
  const isException = status >>> 28 === 0xc && status !== WINDOWS_CONTROL_C;
  return isException || WINDOWS_ABORTS.includes(status);
}
