import { Arena } from "./arena.ts";
import { wasmBase64 } from "./compiled/graphs.ts";
import type { Kernel, Loop } from "./instantiate.ts";
import { Workspace } from "./workspace.ts";

type Neighbours =
  "buildTree" | "searchTree" | "joinNeighbours" | "findIslands" | "keepLargestIsland";
type Labels = "assignRows" | "removeLabel" | "subtractGains" | "wakeRivals" | "findLeads" | "sweep";
type Bits = "multiplyBits" | "transposeBits";

/** Neighbours, labels and bit matrices take turns in one memory, which so grows only to the largest. */
export class GraphSpace extends Workspace<Kernel & Record<Neighbours | Labels | Bits, Loop>> {
  /** Whoever saw this number last still finds what it stored. */
  turn = 0;
  private readonly arena = new Arena(this.exports.memory);

  clear(): void {
    this.turn++;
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
