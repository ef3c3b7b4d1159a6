import { splitPair } from "../../core/messages/words.ts";
import { expand, type Instruction, type Lookup, readInstructions, Unresolved, wordsOf } from "./instructions.ts";

/** A value of `undefined` is one that only the build knows. */
type Scope = Map<string, string | undefined>;

interface Stage {
  name?: string;
  /** The FROM line's image or stage, as typed. */
  from: string;
  instructions: Instruction[];
}

interface Needs {
  /** Paths and wildcards in the context, as the Dockerfile has them. */
  sources: string[];
  /** The images that the needed stages start from or copy out of. */
  images: string[];
}

const AUTOMATIC = /^(TARGET|BUILD)(PLATFORM|OS|OSVERSION|ARCH|VARIANT|STAGE)$/;

function attempt(word: string, lookup: Lookup): string | undefined {
  try {
    return expand(word, lookup);
  } catch (error) {
    if (error instanceof Unresolved) return undefined;
    throw error;
  }
}

function assignments({ keyword, rest }: Instruction): [name: string, value?: string][] {
  const words = wordsOf(rest);
  if (keyword === "ENV" && !words[0]?.includes("=")) return [[words[0] ?? "", words.slice(1).join(" ")]];
  return words.map(splitPair);
}

const flagValues = ({ flags }: Instruction, name: string) =>
  flags.flatMap((flag) => (flag.startsWith(`--${name}=`) ? flag.slice(name.length + 3) : []));

function copiedPaths({ rest }: Instruction): string[] {
  if (!/^\[\s*"/.test(rest))
    return wordsOf(rest)
      .slice(0, -1)
      .filter((word) => !word.startsWith("<<"));
  try {
    return JSON.parse(rest).slice(0, -1);
  } catch {
    throw new Unresolved(`${rest} is not a list`);
  }
}

class Reader {
  readonly needs: Needs = { sources: [], images: [] };
  private readonly stages: Stage[] = [];
  private readonly globals: Scope = new Map();
  private readonly scopes = new Map<Stage, Scope>();
  private readonly global: Lookup = (name) =>
    this.globals.has(name) || !name || AUTOMATIC.test(name) ? this.globals.get(name) : "";

  constructor(
    text: string,
    private readonly buildArgs: Scope,
    private readonly wantsSources: boolean,
  ) {
    for (const instruction of readInstructions(text)) {
      const stage = this.stages.at(-1);
      if (instruction.keyword === "FROM") {
        const [from = "", , name] = wordsOf(instruction.rest);
        this.stages.push({ from, name: name?.toLowerCase(), instructions: [] });
      } else if (stage) stage.instructions.push(instruction);
      else if (instruction.keyword === "ARG")
        for (const [name, value] of assignments(instruction))
          this.globals.set(name, this.argument(name, value, this.global));
    }
  }

  private argument(name: string, fallback: string | undefined, lookup: Lookup): string | undefined {
    if (this.buildArgs.has(name)) return this.buildArgs.get(name);
    return fallback === undefined ? this.global(name) : attempt(fallback, lookup);
  }

  read(target: string | undefined): Needs {
    const stage = target ? this.stages.find(({ name }) => name === target.toLowerCase()) : this.stages.at(-1);
    if (!stage) throw new Unresolved(`the Dockerfile has no stage ${target ?? "at all"}`);
    this.visit(stage);
    return this.needs;
  }

  /** Follows a name to its stage, or else notes it as an image. */
  private follow(reference: string, among: Stage[]): Stage | undefined {
    const stage = /^\d+$/.test(reference)
      ? among[Number(reference)]
      : among.find(({ name }) => name === reference.toLowerCase());
    if (stage) this.visit(stage);
    else this.needs.images.push(reference);
    return stage;
  }

  private visit(stage: Stage): void {
    if (this.scopes.has(stage)) return;
    const scope: Scope = new Map();
    this.scopes.set(stage, scope);
    const parent = this.follow(expand(stage.from, this.global), this.stages.slice(0, this.stages.indexOf(stage)));
    if (this.wantsSources && parent?.instructions.some(({ keyword }) => keyword === "ONBUILD"))
      throw new Unresolved(`the stage ${parent.name} has ONBUILD`);
    for (const [name, value] of (parent && this.scopes.get(parent)) ?? []) scope.set(name, value);
    // A variable that the Dockerfile never sets may come from the base image.
    const lookup: Lookup = (name) => scope.get(name);

    for (const instruction of stage.instructions) {
      const { keyword } = instruction;
      if (keyword === "ENV") {
        const values = assignments(instruction).map(([name, value = ""]) => [name, attempt(value, lookup)] as const);
        for (const [name, value] of values) scope.set(name, value);
      } else if (keyword === "ARG") {
        for (const [name, fallback] of assignments(instruction)) {
          const value = this.argument(name, fallback, lookup);
          // Builders differ on whether an ARG overrides an earlier value.
          scope.set(name, scope.has(name) && scope.get(name) !== value ? undefined : value);
        }
      } else if (keyword === "COPY" || keyword === "ADD") this.copy(instruction, lookup);
      else if (keyword === "RUN") for (const mount of flagValues(instruction, "mount")) this.mount(mount, lookup);
    }
  }

  private copy(instruction: Instruction, lookup: Lookup): void {
    const [from] = flagValues(instruction, "from");
    if (from) this.follow(expand(from, lookup), this.stages);
    const paths =
      from || !this.wantsSources
        ? []
        : copiedPaths(instruction).filter((path) => !/^["']?(https?:\/\/|git@|ssh:\/\/)/.test(path));
    this.needs.sources.push(...paths.map((path) => expand(path, lookup)).filter((path) => !/^https?:\/\//.test(path)));
  }

  private mount(typed: string, lookup: Lookup): void {
    const fields = new Map(
      typed
        .replace(/["']/g, "")
        .split(",")
        .map(splitPair)
        .map(([key, value]) => [key.toLowerCase(), value]),
    );
    const from = fields.get("from");
    if (from) this.follow(expand(from, lookup), this.stages);
    else if (this.wantsSources && expand(fields.get("type") ?? "bind", lookup) === "bind")
      this.needs.sources.push(expand(fields.get("source") ?? fields.get("src") ?? ".", lookup));
  }
}

/** What the target stage, and the stages that it needs, take from outside. Throws Unresolved. */
export function needsOf(
  text: string,
  target: string | undefined,
  buildArgs: readonly string[],
  only?: "images",
): Needs {
  // An argument with no value takes the environment's.
  const values = buildArgs.map((line) => splitPair(line.trimStart()));
  return new Reader(text, new Map(values), !only).read(target);
}
