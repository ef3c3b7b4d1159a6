/** The start and the end of a stream of any length. */
export class Excerpt {
  private readonly start: Buffer[] = [];
  private readonly end: Buffer[] = [];
  private readonly sizes = { start: 0, end: 0 };
  isWhole = true;

  constructor(
    private readonly startBytes: number,
    private readonly endBytes: number,
  ) {}

  add(bytes: Buffer): void {
    const part = this.sizes.start < this.startBytes ? "start" : "end";
    this[part].push(bytes);
    this.sizes[part] += bytes.length;
    while (this.sizes.end - (this.end[0]?.length ?? 0) > this.endBytes) {
      this.sizes.end -= this.end.shift()?.length ?? 0;
      this.isWhole = false;
    }
  }

  toString(): string {
    return Buffer.concat([...this.start, Buffer.from(this.isWhole ? "" : "\n…\n"), ...this.end]).toString();
  }
}
