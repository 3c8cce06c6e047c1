/** A typed array that grows as numbers are added, for files that do not say how long they are. */
export class NumberList<Items extends Float32Array | Uint32Array> {
  /** Valid up to `length`; replaced when the list grows. */
  items: Items;
  length = 0;
  private readonly create: new (
    length: number,
  ) => Items;

  constructor(create: new (length: number) => Items, capacity = 48) {
    this.create = create;
    this.items = new create(Math.max(capacity, 3));
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.create(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  /** An array of exactly the numbers added. */
  finish(): Items {
    return this.length === this.items.length ? this.items : (this.items.slice(0, this.length) as Items);
  }
}
