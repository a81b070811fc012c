import type { Problem } from './errors.js';
export type LogLevel = 'info' | 'warning' | 'error';
/** An error logged before the host is ready stops it from starting, and fails `periphon check`. */
export interface Logger {
    info(message: string): void;
    warn(problem: string | Problem): void;
    error(problem: string | Problem): void;
}
export interface LogEntry extends Problem {
    readonly level: LogLevel;
    /** Milliseconds since 1970. */
    readonly time: number;
}
