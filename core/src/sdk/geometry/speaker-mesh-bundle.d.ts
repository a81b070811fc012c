declare module 'quickhull3d/dist/quickhull3d.js' {
  /** The hull's triangles, as indices that run anticlockwise when seen from outside. */
  export default function quickhull(points: number[][]): number[][];
}
