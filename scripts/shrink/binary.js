// The little of WebAssembly's binary format that the scripts beside this one read and write.

/** Reads one section of a module, which runs from `start`, its id, to `end`. */
export class Section {
  /**
   * @param {Buffer} module
   * @param {number} id
   */
  constructor(module, id) {
    this.module = module;
    this.at = this.start = this.end = 8;
    do {
      if (this.end >= module.length) throw new Error(`The module has no section ${id}.`);
      this.start = this.end;
      this.at = this.start + 1;
      this.end = this.number() + this.at;
    } while (module[this.start] !== id);
  }

  number() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (this.module[this.at] & 127) * scale;
      if (!(this.module[this.at++] & 128)) return value;
    }
  }

  /** Bytes that follow their count, one to a character. */
  text() {
    const size = this.number();
    return this.module.toString("latin1", this.at, (this.at += size));
  }
}

/** @type {(value: number) => number[]} */
export const number = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...number(value >>> 7)]);
export const sized = (/** @type {number[]} */ bytes) => [...number(bytes.length), ...bytes];
export const text = (/** @type {string} */ bytes) => sized([...Buffer.from(bytes, "latin1")]);
export const list = (/** @type {number[][]} */ items) => [...number(items.length), ...items.flat()];
