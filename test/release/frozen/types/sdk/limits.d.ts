/** Far above real use. Anything beyond is refused before work is spent on it. */
export declare const LIMITS: {
    readonly channels: 1024;
    /** In one project. */
    readonly sources: 4096;
    /** Configs, projects and layouts. */
    readonly configBytes: number;
    readonly scoreBytes: number;
    readonly nesting: 32;
};
