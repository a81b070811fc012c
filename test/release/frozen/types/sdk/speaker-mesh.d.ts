import { type Vector } from './coordinates.js';
import type { Layout } from './layout.js';
/** A unit vector. */
export interface MeshPoint extends Vector {
    /** Indices into the layout's speakers: several if they share a direction, none if virtual. */
    readonly speakers: readonly number[];
    /** The centre of a flat face, an imaginary point of the layout, or a point that closes a gap. */
    readonly virtual: boolean;
    /** No speakers surround it, so the rig does not cover the triangles that meet here. */
    readonly gap: boolean;
}
/** Triangles that tile the whole sphere, whatever the rig. */
export interface SpeakerMesh {
    readonly points: readonly MeshPoint[];
    /** Indices into `points`, anticlockwise as seen from outside. */
    readonly triangles: readonly (readonly [number, number, number])[];
    /** The speakers lie on the horizon, or so near it that they are taken to. */
    readonly flat: boolean;
    /**
     * Adds unit-power gains for a unit vector to `out`, which is indexed like the layout's speakers.
     * It does not allocate. Give a source's index as `hint` to start the search where that source
     * was last found; the gains do not depend on it.
     */
    pan(direction: Vector, out: Float32Array, hint?: number): void;
    /** Whether speakers surround the direction. Elsewhere `pan` folds it onto the edge of the rig. */
    covers(direction: Vector): boolean;
}
/** Allocates, so call it in `create` or `prepare`. The layout needs at least one speaker. */
export declare function speakerMesh(layout: Layout): SpeakerMesh;
