import { wasmBase64 } from "./compiled/graphs.ts";
import { Arena, Workspace, type Kernel, type Loop } from "./runtime.ts";

type Neighbours =
  "buildTree" | "searchTree" | "joinNeighbours" | "findComponents" | "keepLargestComponent";
type Labels =
  | "assignRows"
  | "removeLabel"
  | "subtractGains"
  | "sumOverlaps"
  | "markContested"
  | "findLogOdds"
  | "sweep";
type Bits = "multiplyBits" | "transposeBits";

/**
 * One memory that neighbour search, labelling and bit matrices share, so it grows only to the
 * largest.
 */
export class GraphSpace extends Workspace<Kernel & Record<Neighbours | Labels | Bits, Loop>> {
  /** Rises at each `clear`. While it is unchanged, stored data is still there. */
  generation = 0;
  private readonly arena = new Arena(this.exports.memory);

  clear(): void {
    this.generation++;
    this.arena.clear();
  }

  /** The address of a block with undefined content. */
  allocate(bytes: number): number {
    const address = this.arena.allocate(bytes);
    this.reserve(address);
    return address;
  }

  /** The address of a copy. */
  store(values: Int32Array | Float32Array | Float64Array): number {
    const address = this.arena.store(values);
    this.reserve(address);
    return address;
  }
}

let shared: GraphSpace | undefined;

export function graphSpace(): GraphSpace {
  return (shared ??= new GraphSpace(wasmBase64));
}
