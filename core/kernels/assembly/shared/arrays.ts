// Addresses that can be indexed. They have no length, and no access to them is checked.

export type Doubles = StaticArray<f64>;
export type Floats = StaticArray<f32>;
export type Integers = StaticArray<i32>;
export type Bytes = StaticArray<u8>;

/** The same array from this index on. */
export function from<T>(array: StaticArray<T>, index: i32): StaticArray<T> {
  return changetype<StaticArray<T>>(changetype<usize>(array) + index * sizeof<T>());
}

/** The 16 bytes that start at this index. */
export function vectorAt<T>(array: StaticArray<T>, index: i32): v128 {
  return v128.load(changetype<usize>(array) + index * sizeof<T>());
}

export function setVector<T>(array: StaticArray<T>, index: i32, vector: v128): void {
  v128.store(changetype<usize>(array) + index * sizeof<T>(), vector);
}

/** Two floats, as doubles. */
export function pairAt(array: Floats, index: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(changetype<usize>(array) + (index << 2)));
}

/** A loop, since `memory.fill` leaves WebAssembly, which costs more than a short array does. */
export function fill<T>(array: StaticArray<T>, length: i32, value: T): void {
  for (let i = 0; i < length; i++) array[i] = value;
}

export function copy<T>(target: StaticArray<T>, source: StaticArray<T>, length: i32): void {
  for (let i = 0; i < length; i++) target[i] = source[i];
}
