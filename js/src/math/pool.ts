/**
 * Arrays that are used again from frame to frame. At 100,000 points, getting fresh memory for each
 * frame costs as much as filling it. Each lasts until the second `turn` from now.
 */
export class ArrayPool<Kind extends Float32Array | Float64Array> {
  #now: Kind[] = [];
  #before: Kind[] = [];
  #taken = 0;

  constructor(private readonly make: new (length: number) => Kind) {}

  turn(): void {
    [this.#now, this.#before, this.#taken] = [this.#before, this.#now, 0];
  }

  /** Its contents are left over from an earlier frame. */
  take(length: number): Kind {
    if (this.#now[this.#taken]?.length !== length) this.#now[this.#taken] = new this.make(length);
    return this.#now[this.#taken++];
  }
}
