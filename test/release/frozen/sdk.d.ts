// What periphon/sdk declared in 0.1.0.
export declare function isPattern(address: string): boolean;
export declare function matchPattern(pattern: string, text: string): boolean;
export type Atom = number | string;
export declare function parseAtom(word: string): Atom;
export declare function parseAtoms(line: string): Atom[];
export declare function formatAtoms(atoms: readonly Atom[]): string;
export interface NumberRule {
    readonly min?: number;
    readonly max?: number;
    readonly integer?: boolean;
}
export declare function expectNumber(atom: Atom | undefined, what: string, rule?: NumberRule): number;
export interface BlockSetup {
    readonly sampleRate: Hertz;
    readonly maxFrames: Frames;
}
export interface Orientation {
    readonly yaw: Degrees;
    readonly pitch: Degrees;
    readonly roll: Degrees;
}
export interface BlockContext {
    readonly frames: Frames;
    readonly source: Source;
    readonly modulation: Float32Array;
    readonly modulationOut: Float32Array;
    readonly listener: Orientation;
}
export interface ModulationOutput {
    readonly name: string;
    readonly min: number;
    readonly max: number;
}
export interface SignalBlock extends PatchInstance {
    readonly inputs?: number;
    readonly modulationOutputs?: readonly ModulationOutput[];
    prepare?(setup: BlockSetup): void | Promise<void>;
    process(inputs: readonly Float32Array[], outputs: readonly Float32Array[], context: BlockContext): void;
    reset?(): void;
}
export type Cancel = () => void;
export interface Clock {
    readonly sampleRate: Hertz;
    readonly now: Frames;
    at(frame: Frames, action: () => void): Cancel;
    frameAt(time: number): Frames;
}
export declare function withControlProject({ projects, messages }: Pick<Host, 'projects' | 'messages'>, message: Message, action: (project: ProjectInfo) => void): void;
export declare function belowSource(projects: Projects, path: string): string | undefined;
export type ControlValue = number | boolean | string;
export type PointDeclaration = (Parameter | {
    readonly type: 'text';
    readonly default: string;
}) & {
    readonly read?: () => ControlValue;
};
export interface Fade {
    readonly from: number;
    readonly to: number;
    readonly start: Frames;
    readonly end: Frames;
}
export interface ControlChange {
    readonly path: string;
    readonly value: ControlValue;
    readonly fade?: Fade;
}
export interface Controls {
    describe(path: string): PointDeclaration | undefined;
    get(path: string): ControlValue;
    set(path: string, value: ControlValue, fade?: Seconds): void;
    modulate(path: string, modulator: Modulator): void;
    fadeOf(path: string): Fade | undefined;
    written(prefix: string): string[];
    subscribe(listener: (change: ControlChange) => void): Cancel;
    provide(resolve: (path: string) => PointDeclaration | undefined): void;
}
export interface Vector {
    readonly x: number;
    readonly y: number;
    readonly z: number;
}
export interface Polar {
    readonly azimuth: Degrees;
    readonly elevation: Degrees;
    readonly distance: number;
}
export interface Position extends Polar, Vector {
    readonly direction: Vector;
}
export declare function wrapDegrees(angle: Degrees): Degrees;
export declare function dot(a: Vector, b: Vector): number;
export declare function toVector(azimuth: Degrees, elevation: Degrees, distance?: number): Vector;
export declare function toPolar({ x, y, z }: Vector): Polar;
export declare function positionAt(azimuth: Degrees, elevation?: Degrees, distance?: number): Position;
export interface Origin {
    readonly file: string;
    readonly line?: number;
    readonly text?: string;
}
export interface Located<T> {
    readonly value: T;
    readonly origin: Origin;
}
export interface Problem {
    readonly message: string;
    readonly fix?: string;
    readonly origin?: Origin;
}
export declare class UserError extends Error implements Problem {
    readonly name = "UserError";
    readonly fix?: string;
    readonly origin?: Origin;
    constructor(message: string, fix?: string, origin?: Origin);
}
export declare function isUserError(error: unknown): error is UserError;
export declare function toProblem(error: unknown, origin?: Origin): Problem;
export declare function formatProblem({ message, fix, origin }: Problem, label?: string): string;
export declare function didYouMean(word: string, candidates: Iterable<string>): string;
export interface ShowFiles {
    resolve(name: string): string;
    readText(name: string): string;
    readYaml(name: string): YamlValue;
    label(path: string): string;
}
export interface Hook<Event, Result = void> {
    tap(listener: (event: Event) => Result): void;
}
export interface PatchRequest {
    readonly project: string;
    readonly stage: StageName;
    readonly name: string;
    readonly args: readonly Atom[];
}
export interface PannerEvent {
    readonly project: ProjectInfo;
    readonly panner: StageInfo;
}
export interface Hooks {
    readonly configLoaded: Hook<ShowInfo>;
    readonly hostStart: Hook<ShowInfo, void | Promise<void>>;
    readonly hostStop: Hook<ShowInfo, void | Promise<void>>;
    readonly resolvePatch: Hook<PatchRequest, PatchRequest | undefined>;
    readonly projectLoad: Hook<ProjectInfo>;
    readonly projectUnload: Hook<ProjectInfo>;
    readonly projectChanged: Hook<ProjectInfo>;
    readonly pannerCreated: Hook<PannerEvent>;
    readonly pannerSwapped: Hook<PannerEvent & {
        readonly previous: StageInfo;
    }>;
    readonly message: Hook<Message, boolean | undefined>;
    readonly messageDropped: Hook<DroppedMessage>;
    readonly fault: Hook<Fault>;
    readonly log: Hook<LogEntry>;
}
export type HostMode = 'run' | 'render' | 'check';
export interface Setting extends Located<readonly Atom[]> {
    readonly key: string;
}
export interface ShowInfo {
    readonly folder: string;
    readonly files: ShowFiles;
    readonly inputs: readonly number[];
    readonly outputs: readonly number[];
    settings(section: string): readonly Setting[];
}
export interface Host {
    readonly mode: HostMode;
    readonly show: ShowInfo;
    readonly clock: Clock;
    readonly controls: Controls;
    readonly messages: Messages;
    readonly projects: Projects;
    readonly scores: Scores;
    readonly network: Network;
    readonly log: Logger;
    recentLog(): readonly LogEntry[];
    status(): HostStatus;
}
export declare const LAYOUT_PRESETS: readonly string[];
export declare function ringLayout(count: number): Layout;
export declare function presetLayout(name: string): Layout | undefined;
export type SpeakerRole = 'speaker' | 'subwoofer' | 'direct' | 'imaginary';
export interface SpeakerDescription {
    readonly azimuth: Degrees;
    readonly elevation?: Degrees;
    readonly distance?: number;
    readonly channel?: number;
    readonly role?: SpeakerRole;
    readonly name?: string;
    readonly trim?: Decibels;
    readonly delay?: Milliseconds;
    readonly highpass?: Hertz;
    readonly downmix?: number;
    readonly origin?: Origin;
}
export interface LayoutDecoder {
    readonly order: number;
    readonly rows: readonly {
        readonly channel: number;
        readonly gains: readonly number[];
    }[];
}
export interface LayoutDescription {
    readonly name?: string;
    readonly speakers: readonly SpeakerDescription[];
    readonly channels?: number;
    readonly decoder?: LayoutDecoder;
}
export interface Speaker extends Position {
    readonly name: string;
    readonly channel: number;
    readonly metres: number;
    readonly trim: Decibels;
    readonly delay: Milliseconds;
    readonly highpass?: Hertz;
    readonly downmix: number;
}
export interface Layout {
    readonly name: string;
    readonly speakers: readonly Speaker[];
    readonly subwoofers: readonly Speaker[];
    readonly directOuts: readonly Speaker[];
    readonly imaginary: readonly Speaker[];
    readonly channels: number;
    readonly radius: number;
    readonly decoder?: LayoutDecoder;
}
export interface LayoutFormat {
    readonly name: string;
    readonly extensions: readonly string[];
    read(text: string, file: string): LayoutDescription | undefined | Promise<LayoutDescription | undefined>;
}
export declare function createLayout(description: LayoutDescription): Layout;
export declare const LIMITS: {
    readonly channels: 1024;
    readonly sources: 4096;
    readonly configBytes: number;
    readonly scoreBytes: number;
    readonly nesting: 32;
};
export type LogLevel = 'info' | 'warning' | 'error';
export interface Logger {
    info(message: string): void;
    warn(problem: string | Problem): void;
    error(problem: string | Problem): void;
}
export interface LogEntry extends Problem {
    readonly level: LogLevel;
    readonly time: number;
}
export interface Sender {
    readonly name: string;
    readonly origin?: Origin;
    reply?(address: string, args: readonly Atom[]): void;
}
export interface Message {
    readonly address: string;
    readonly args: readonly Atom[];
    readonly sender: Sender;
}
export interface DroppedMessage {
    readonly message: Message;
    readonly reason: string;
    readonly fix?: string;
}
export interface Messages {
    receive(message: Message, frame?: Frames): void;
    send(message: Message): void;
    drop(message: Message, reason: string): void;
    route(address: string, handler: (message: Message) => void): void;
}
export interface Scores {
    readonly recording: string | undefined;
    readonly playing: string | undefined;
    record(file: string): void;
    stopRecording(): Promise<void>;
    play(file: string): void;
    stopPlaying(): void;
}
export declare const LFO_SHAPES: readonly ["sine", "square", "saw", "triangle", "pulse", "noise"];
interface Range {
    readonly min: number;
    readonly max: number;
}
export interface Lfo extends Range {
    readonly kind: 'lfo';
    readonly shape: (typeof LFO_SHAPES)[number];
    readonly hz: Hertz;
    readonly phase: number;
    readonly width: number;
    readonly seed: number;
}
export interface Envelope extends Range {
    readonly kind: 'envelope';
    readonly attack: Seconds;
    readonly decay: Seconds;
    readonly sustain: number;
    readonly release: Seconds;
}
export type StageName = 'panner' | 'panner/transform' | 'aux/transform';
export interface Follower extends Range {
    readonly kind: 'follow';
    readonly stage: StageName;
    readonly output: string;
}
export type Modulator = Lfo | Envelope | Follower;
export interface OscArgument {
    readonly type: string;
    readonly value: Atom | Uint8Array | readonly number[];
}
export interface Peer extends Sender {
    readonly transport: 'udp' | 'tcp';
    readonly ip: string;
    readonly port: number;
    reply(address: string, args: readonly Atom[]): void;
    send(address: string, args: readonly OscArgument[]): boolean;
}
export interface NetworkMessage extends Message {
    readonly sender: Peer;
    readonly tagged: readonly OscArgument[];
    readonly frame?: Frames;
}
export interface Listener {
    readonly name: string;
    readonly port: number;
    readonly transport: 'udp' | 'tcp';
    readonly format: 'osc' | 'text';
    readonly tags?: Readonly<Record<string, (bytes: Uint8Array) => {
        value: OscArgument['value'];
        length: number;
    }>>;
    onMessage?(message: NetworkMessage): void;
    onClose?(peer: Peer): void;
}
export interface Network {
    readonly bind: string;
    port(name: string, fallback: number): number | undefined;
    allows(ip: string): boolean;
    listen(listener: Listener): Promise<void>;
    send(ip: string, port: number, address: string, args: readonly OscArgument[]): void;
}
export interface Source extends Position {
    readonly index: number;
    readonly spread: number;
    readonly coord: readonly Atom[] | undefined;
}
export interface Drawing {
    readonly nodes: readonly {
        readonly x: number;
        readonly y: number;
        readonly label: string;
        readonly kind: string;
        readonly output?: number;
    }[];
    readonly edges: readonly (readonly [number, number])[];
}
export interface PatchInstance {
    readonly outputs?: number | Layout;
    readonly home?: Polar;
    readonly drawing?: Drawing;
    message?(atoms: readonly Atom[], offset: Frames): void;
    locate?(coord: readonly Atom[], position: {
        -readonly [K in keyof Polar]: number;
    }): void;
    dispose?(): void;
}
export interface SharedMatrix {
    readonly inputs: number;
    readonly gains: ArrayLike<number>;
}
export interface GainPanner extends PatchInstance {
    readonly matrix?: SharedMatrix;
    prepare?(): void | Promise<void>;
    gains(source: Source, out: Float32Array): void;
}
export declare function expectAtMost(atoms: readonly Atom[], most: number, usage: string): void;
export declare function speakersFor(context: Pick<PatchContext, 'layout' | 'hasLayout' | 'outputs'>, outputs: Atom | undefined): Layout;
export declare class Home implements Polar {
    azimuth: number;
    elevation: number;
    distance: number;
}
export declare function spreadOf({ spread, distance }: Source): number;
export declare class Extent {
    spread: number;
    centreness: number;
    measure({ spread, distance }: Source): boolean;
}
export declare function parseParameters(text: string, file?: string): Parameters;
interface Described {
    readonly name?: string;
    readonly description?: string;
    readonly rebuild?: boolean;
}
export interface FloatParameter extends Described {
    readonly type: 'float';
    readonly min: number;
    readonly max: number;
    readonly default: number;
    readonly unit?: string;
    readonly midpoint?: number;
    readonly interval?: number;
    readonly fractionDigits?: number;
}
export interface BooleanParameter extends Described {
    readonly type: 'boolean';
    readonly default: boolean;
}
export interface ChoiceParameter<Choice extends string = string> extends Described {
    readonly type: 'choice';
    readonly choices: readonly Choice[];
    readonly default: Choice;
}
export type Parameter = FloatParameter | BooleanParameter | ChoiceParameter;
export type Parameters = Readonly<Record<string, Parameter>>;
export type ParameterValues<P extends Parameters> = {
    readonly [Id in keyof P]: P[Id]['default'];
};
export declare function float(options: Omit<FloatParameter, 'type'>): FloatParameter;
export declare function boolean(options?: Partial<Omit<BooleanParameter, 'type'>>): BooleanParameter;
export declare function choice<const Choice extends string>(choices: readonly Choice[], options?: Described & {
    readonly default?: NoInfer<Choice>;
}): ChoiceParameter<Choice>;
export interface PatchContext<P extends Parameters = Parameters> {
    readonly args: readonly Atom[];
    readonly parameters: ParameterValues<P>;
    readonly role: 'panner' | 'transform';
    readonly layout: Layout;
    readonly hasLayout: boolean;
    readonly inputs: number;
    readonly outputs: number | undefined;
    readonly sampleRate: Hertz;
    readonly log: Logger;
    readonly files: ShowFiles;
}
export interface MessageDeclaration {
    readonly usage?: string;
    readonly description?: string;
    readonly rebuild?: boolean;
    readonly key?: number;
    readonly timed?: boolean;
}
export interface Conformance {
    readonly power?: number | {
        readonly min: number;
        readonly max: number;
    } | false;
    readonly continuity?: false;
    readonly symmetry?: false;
    readonly direction?: number | false;
    readonly layouts?: readonly string[];
    readonly args?: readonly (readonly Atom[])[];
    readonly messages?: readonly (readonly Atom[])[];
}
export interface PatchDeclaration<P extends Parameters> {
    readonly description?: string;
    readonly usage?: string;
    readonly parameters?: P;
    parametersFor?(args: readonly Atom[], files: ShowFiles): P;
    readonly messages?: Readonly<Record<string, MessageDeclaration>>;
    readonly configOnly?: boolean;
    readonly conformance?: Conformance;
}
export interface GainPannerFactory<P extends Parameters = Parameters> extends PatchDeclaration<P> {
    readonly kind: 'gain';
    create(context: PatchContext<P>): GainPanner | Promise<GainPanner>;
}
export interface SignalBlockFactory<P extends Parameters = Parameters> extends PatchDeclaration<P> {
    readonly kind: 'signal';
    readonly role?: 'panner' | 'transform' | 'either';
    readonly channels?: 'parallel' | 'explicit';
    create(context: PatchContext<P>): SignalBlock | Promise<SignalBlock>;
}
export type PatchFactory = GainPannerFactory | SignalBlockFactory;
export declare function gainPanner<P extends Parameters>(factory: Omit<GainPannerFactory<P>, 'kind'>): GainPannerFactory<P>;
export declare function signalBlock<P extends Parameters>(factory: Omit<SignalBlockFactory<P>, 'kind'>): SignalBlockFactory<P>;
export declare const CONTRACT = 1;
export type Command = (argv: readonly string[]) => Promise<number>;
export interface Plugin {
    readonly name: string;
    readonly contract: typeof CONTRACT;
    readonly patches?: Readonly<Record<string, PatchFactory>>;
    readonly layoutFormats?: readonly LayoutFormat[];
    readonly commands?: Readonly<Record<string, Command>>;
    hooks?(hooks: Hooks, host: Host): void | Promise<void>;
}
export interface PluginManifest {
    readonly patches?: readonly string[];
    readonly layouts?: readonly string[];
    readonly hooks?: boolean | readonly HostMode[];
    readonly sections?: readonly string[];
    readonly commands?: Readonly<Record<string, string>>;
}
export declare function definePlugin(plugin: Plugin): Plugin;
export interface PatchInfo {
    readonly name: string;
    readonly package: string;
    readonly version: string;
    readonly kind: 'gain' | 'signal';
    readonly role: 'panner' | 'transform' | 'either';
    readonly description?: string;
    readonly usage?: string;
    readonly parameters: Parameters;
    readonly messages?: Readonly<Record<string, MessageDeclaration>>;
    readonly configOnly?: boolean;
}
export interface StageInfo extends PatchInfo {
    readonly stage: StageName;
    readonly args: readonly Atom[];
    readonly inputs: number;
    readonly outputs: number;
    readonly layout?: Layout;
    readonly drawing?: Drawing;
}
export interface SourceInfo {
    readonly number: number;
    readonly name: string;
    readonly kind: 'input' | 'file' | 'signal' | 'script';
    readonly panned: boolean;
    readonly loop?: boolean;
}
export interface ProjectInfo {
    readonly base: string;
    readonly name: string;
    readonly autoload: boolean;
    readonly state: 'unloaded' | 'loading' | 'loaded' | 'restarting';
    readonly folder: string;
    readonly files: ShowFiles;
    readonly sources: readonly SourceInfo[];
    readonly stages: readonly StageInfo[];
    readonly layout?: Layout;
    readonly pannerChannels: readonly number[];
    readonly auxOutputs: number;
}
export interface Projects {
    list(): readonly ProjectInfo[];
    get(base: string): ProjectInfo | undefined;
    readonly control: ProjectInfo | undefined;
    positions(base: string): readonly Vector[];
    whenLoaded(base: string, action: () => void): void;
    load(base: string): Promise<void>;
    unload(base: string): Promise<void>;
    swapPanner(base: string, patch: readonly Atom[]): Promise<void>;
    useConfig(base: string, file: string): Promise<void>;
    reload(): Promise<void>;
    patches(): Promise<readonly PatchInfo[]>;
}
export interface ScriptSource {
    readonly signal: Float32Array;
    aed(azimuth: Degrees, elevation?: Degrees, distance?: number): void;
    xyz(x: number, y: number, z?: number): void;
    coord(...list: Atom[]): void;
    spread(amount: number): void;
    gain(level: Decibels): void;
}
export interface ScriptContext {
    readonly sampleRate: Hertz;
    readonly log: Logger;
    readonly files: ShowFiles;
    input(channel: number): Float32Array;
    out(channel: number): Float32Array;
    aux(channel: number): Float32Array;
    panner(name?: string): ScriptSource;
    on(address: string, handler: (...args: Atom[]) => void): void;
    send(address: string, ...args: Atom[]): void;
}
export interface ScriptBlock {
    readonly frames: Frames;
    readonly frame: Frames;
    readonly time: Seconds;
}
export interface ScriptInstance {
    process?(block: ScriptBlock): void;
}
export type ProjectScript = (project: ScriptContext) => ScriptInstance | undefined | Promise<ScriptInstance | undefined>;
export interface MeshPoint extends Vector {
    readonly speakers: readonly number[];
    readonly virtual: boolean;
    readonly gap: boolean;
}
export interface SpeakerMesh {
    readonly points: readonly MeshPoint[];
    readonly triangles: readonly (readonly [number, number, number])[];
    readonly flat: boolean;
    pan(direction: Vector, out: Float32Array, hint?: number): void;
    covers(direction: Vector): boolean;
}
export declare function speakerMesh(layout: Layout): SpeakerMesh;
export interface Fault {
    readonly time: number;
    readonly kind: 'threw' | 'not-finite' | 'stuck' | 'crashed' | 'engine' | 'device' | 'disk';
    readonly message: string;
    readonly project?: string;
    readonly patch?: string;
    readonly package?: string;
}
export interface ProjectStatus {
    readonly base: string;
    readonly name: string;
    readonly state: ProjectInfo['state'];
    readonly muted: boolean;
    readonly sources: number;
    readonly patches: readonly Pick<StageInfo, 'stage' | 'name' | 'args' | 'package' | 'version'>[];
    readonly load: number;
    readonly underruns: number;
}
export interface HostStatus {
    readonly version: string;
    readonly show: string;
    readonly pid: number;
    readonly enginePid?: number;
    readonly uptime: Seconds;
    readonly device: {
        readonly name: string;
        readonly state: 'starting' | 'running' | 'waiting';
        readonly sampleRate: Hertz;
        readonly bufferSize: Frames;
    };
    readonly latency: Milliseconds;
    readonly load: number;
    readonly underruns: {
        readonly device: number;
        readonly projects: number;
        readonly disk: number;
    };
    readonly blockTime: {
        readonly median: number;
        readonly p999: number;
        readonly worst: number;
    };
    readonly memory: {
        readonly host: number;
        readonly engine: number;
    };
    readonly messages: {
        readonly received: number;
        readonly dropped: number;
    };
    readonly recording?: string;
    readonly projects: readonly ProjectStatus[];
    readonly plugins: readonly {
        readonly package: string;
        readonly version: string;
    }[];
    readonly faults: readonly Fault[];
}
export type Decibels = number;
export type Degrees = number;
export type Hertz = number;
export type Seconds = number;
export type Milliseconds = number;
export type Frames = number;
export declare const BLOCK_FRAMES = 64;
export declare const RADIANS_PER_DEGREE: number;
export declare function dbToGain(level: Decibels): number;
export declare function gainToDb(gain: number): Decibels;
export declare function clamp(value: number, min: number, max: number): number;
export interface YamlValue {
    readonly origin: Origin;
    text(what: string): string;
    number(what: string, rule?: NumberRule): number;
    fields<Key extends string>(what: string, keys: readonly Key[]): Partial<Record<Key, YamlValue>>;
    entries(): (readonly [key: string, value: YamlValue])[] | undefined;
    list<T>(read: (item: YamlValue, index: number) => T): T[];
}
export {};
