import type { Matcher } from "./matcher.ts";

/** Paths, arranged so that a pattern looks only at those it could match. */
export class FileSet {
  readonly paths: string[];
  /** Submodules and symbolic links, which may stand for a whole folder. */
  readonly links: string[];
  private bySegment?: Map<string, string[]>;

  constructor({ paths, links = [] }: { paths: readonly string[]; links?: readonly string[] }) {
    // An accented letter can be stored as one character or two, and macOS is free with the choice.
    const sorted = (/[\u0080-\uffff]/.test(paths.join("")) ? paths.map((path) => path.normalize()) : paths).toSorted();
    this.paths = sorted.filter((path, at) => path !== sorted[at - 1]);
    this.links = links.map((path) => path.normalize());
  }

  has(path: string): boolean {
    const wanted = path.normalize();
    return this.paths[this.positionOf(wanted)] === wanted;
  }

  some(matcher: Matcher): boolean {
    return this.candidates(matcher).some(matcher.test);
  }

  /** The paths that match, and the links through which something that matches could be reached. */
  select(matcher: Matcher): string[] {
    const through = this.links.filter((link) => !matcher.test(link) && matcher.reachesInto(link));
    return [...this.candidates(matcher).filter(matcher.test), ...through];
  }

  private candidates({ prefix, segments }: Matcher): string[] {
    const [start, end] = [this.positionOf(prefix), this.positionOf(`${prefix}\uffff`)];
    let fewest: string[] | undefined;
    for (const segment of end - start > 256 ? segments : []) {
      const paths = this.withSegment(segment);
      if (paths.length < (fewest?.length ?? end - start)) fewest = paths;
    }
    return fewest ?? this.paths.slice(start, end);
  }

  private withSegment(segment: string): string[] {
    if (!this.bySegment) {
      this.bySegment = new Map();
      for (const path of this.paths) {
        for (const name of path.split("/")) {
          const paths = this.bySegment.get(name);
          if (!paths) this.bySegment.set(name, [path]);
          else if (paths[paths.length - 1] !== path) paths.push(path);
        }
      }
    }
    return this.bySegment.get(segment) ?? [];
  }

  private positionOf(path: string): number {
    let [low, high] = [0, this.paths.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.paths[middle] as string) < path) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
