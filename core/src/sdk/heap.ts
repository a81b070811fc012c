/** A priority queue. */
export class Heap<T> {
  private items: T[] = [];

  constructor(private readonly before: (a: T, b: T) => boolean) {}

  get size(): number {
    return this.items.length;
  }

  get first(): T | undefined {
    return this.items.at(0);
  }

  add(item: T): void {
    const { items, before } = this;
    let place = items.length;
    for (; place > 0 && before(item, items[(place - 1) >> 1]); place = (place - 1) >> 1)
      items[place] = items[(place - 1) >> 1];
    items[place] = item;
  }

  take(): T | undefined {
    const { items, before, first } = this;
    const last = items.pop();
    if (last === undefined || items.length === 0) return first;
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && before(items[child + 1], items[child])) child++;
      if (!before(items[child], last)) break;
      items[place] = items[child];
      place = child;
    }
    items[place] = last;
    return first;
  }

  keepOnly(wanted: (item: T) => boolean): void {
    // A sorted array is a heap.
    this.items = this.items.filter(wanted).sort((a, b) => (this.before(a, b) ? -1 : 1));
  }
}
