import { unknown } from "./unknown.ts";

/** A shell's variables and arguments. Each value is a list; a plain one has one item. */
export class Variables {
  private values = new Map<string, string[]>();
  private exported = new Set<string>();
  /** A file that could not be read was sourced, so any name may be set. */
  mayHaveOthers = false;
  /** `$0`, `$1` and so on. */
  positional = ["bash"];

  constructor(env: Iterable<readonly [string, string]> = []) {
    for (const [name, value] of env) {
      this.set(name, [value]);
      this.export(name);
    }
  }

  copy(): Variables {
    const copy = Object.assign(new Variables(), this);
    copy.values = new Map(this.values);
    copy.exported = new Set(this.exported);
    return copy;
  }

  /** `undefined` where it is not set. */
  list(name: string): string[] | undefined {
    if (name === "@" || name === "*") return this.positional.slice(1);
    if (name === "#") return [`${this.positional.length - 1}`];
    if (name === "BASH_SOURCE") return this.positional.slice(0, 1);
    if (/^\d+$/.test(name))
      return this.positional[Number(name)] === undefined ? undefined : this.positional.slice(Number(name)).slice(0, 1);
    const isUnknown = (this.mayHaveOthers && name !== "IFS") || /^(RANDOM|(EPOCH)?SECONDS|\W)$/.test(name);
    return this.values.get(name) ?? (isUnknown ? [unknown(`$${name}`)] : undefined);
  }

  get(name: string): string | undefined {
    return this.list(name)?.[0];
  }

  set(name: string, items: string[]): void {
    this.values.set(name, items);
  }

  unset(name: string): void {
    this.values.delete(name);
    this.exported.delete(name);
  }

  export(name: string): void {
    this.exported.add(name);
  }

  /** What a program that is started now inherits. */
  env(): Map<string, string> {
    const set = [...this.exported].filter((name) => this.values.has(name));
    return new Map(set.map((name) => [name, this.get(name) ?? ""]));
  }
}
