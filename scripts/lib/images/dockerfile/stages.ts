import { splitPair } from "../../core/messages/words.ts";
import { expand, type Lookup } from "./expansion.ts";
import { type Dockerfile, type Instruction, wordsOf } from "./instructions.ts";
import { AUTOMATIC } from "./platforms.ts";
import { Broken, Unresolved, unlessUnresolved } from "./unresolved.ts";

/** Values as a Lookup gives them. */
export type Scope = ReadonlyMap<string, string | null | undefined>;

export interface Stage {
  name?: string;
  from: Instruction;
  /** The FROM line's image or stage, as typed. */
  base: string;
  instructions: Instruction[];
}

function stageOf(from: Instruction): Stage {
  const [base, as, name, ...more] = from.rest.split(/\s+/);
  if (!base || more.length || (as !== undefined && (as.toUpperCase() !== "AS" || !name)))
    throw new Broken("FROM takes an image, and perhaps AS and a name", from.line);
  return { name: name?.toLowerCase(), from, base, instructions: [] };
}

/** A Dockerfile's stages, and its variables under one set of build arguments. */
export class Stages {
  readonly all: Stage[] = [];
  private readonly globals = new Map<string, string | null | undefined>();

  /** For FROM lines. What the Dockerfile does not declare is not set there. */
  readonly global: Lookup = (name) => {
    if (this.globals.has(name)) return this.globals.get(name);
    return name === "TARGETSTAGE" || AUTOMATIC.exec(name)?.[0] === name ? this.automaticValue(name) : null;
  };

  constructor(
    private readonly dockerfile: Dockerfile,
    private readonly buildArgs: Scope,
    /** Without it, the platform's arguments are unknown. */
    private readonly automatic?: Scope,
  ) {
    for (const instruction of dockerfile.instructions) {
      const stage = this.all.at(-1);
      if (instruction.keyword === "FROM") this.all.push(stageOf(instruction));
      else if (stage) stage.instructions.push(instruction);
      else if (instruction.keyword !== "ARG")
        throw new Broken(`${instruction.keyword} stands before FROM`, instruction.line);
      else
        for (const [name, fallback] of this.assignments(instruction))
          this.globals.set(name, this.argument(name, fallback, this.global));
    }
  }

  private automaticValue(name: string) {
    return this.buildArgs.has(name) ? this.buildArgs.get(name) : this.automatic?.get(name);
  }

  expand(word: string, lookup: Lookup): string {
    return expand(word, lookup, this.dockerfile.escapeMark);
  }

  /** The last of a name wins, as in BuildKit. */
  named(name: string, among = this.all): Stage | undefined {
    return among.findLast((stage) => stage.name === name.toLowerCase());
  }

  private assignments({ keyword, rest }: Instruction): [name: string, value?: string][] {
    const words = wordsOf(rest, this.dockerfile.escapeMark);
    const [, name = "", value] = /^(\S+)\s*(.*)$/s.exec(rest) ?? [];
    const pairs =
      keyword === "ENV" && !words[0]?.includes("=") ? [[name, value] as [string, string]] : words.map(splitPair);
    const odd = pairs.find(([each]) => /[$"'\\`]/.test(each));
    if (odd) throw new Unresolved(`the variable's name ${odd[0]} is not understood`);
    return pairs;
  }

  /** Another unknown value may never be used, but one that is required fails the build where it stands. */
  private valueOf(word: string, lookup: Lookup): string | undefined {
    try {
      return this.expand(word, lookup);
    } catch (error) {
      if (error instanceof Broken || !(error instanceof Unresolved)) throw error;
      return undefined;
    }
  }

  private argument(name: string, fallback: string | undefined, lookup: Lookup) {
    if (this.buildArgs.has(name)) return this.buildArgs.get(name);
    return fallback === undefined ? this.global(name) : unlessUnresolved(() => this.expand(fallback, lookup));
  }

  /** The variables after an ARG or ENV instruction. */
  assign(instruction: Instruction, before: Scope, lookupIn: (scope: Scope) => Lookup): Scope {
    const after = new Map(before);
    for (const [name, word] of this.assignments(instruction)) {
      if (instruction.keyword === "ENV") {
        after.set(name, this.valueOf(word ?? "", lookupIn(before)));
        continue;
      }
      const value = this.argument(name, word, lookupIn(after));
      // Builders differ on whether an ARG overrides an earlier value.
      after.set(name, after.has(name) && after.get(name) !== value ? undefined : value);
    }
    return after;
  }
}
