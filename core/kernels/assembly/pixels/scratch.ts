// Working memory, handed out in order from where the caller's arrays end, and taken back by the next call.

let next: usize = 0;

export function startScratch(address: usize): void {
  next = address;
}

/** An array with undefined content. A SIMD loop may run 64 bytes past its end. */
export function take<T>(length: i32): StaticArray<T> {
  const address = next;
  next += ((length * sizeof<T>() + 63) & ~63) + 64;
  const missing = ((next >> 16) as i32) + 1 - memory.size();
  if (missing > 0) memory.grow(missing);
  return changetype<StaticArray<T>>(address);
}
