import { splitPair } from "../../core/messages/words.ts";
import type { Lookup } from "./expansion.ts";
import { type Dockerfile, type Instruction, jsonList, readDockerfile } from "./instructions.ts";
import { ALL_PLATFORMS, AUTOMATIC, automaticArguments } from "./platforms.ts";
import { type Scope, type Stage, Stages } from "./stages.ts";
import { Broken, Unresolved } from "./unresolved.ts";

export interface Build {
  target?: string;
  /** NAME=value lines. A bare name takes the environment's value, which is not known here. */
  buildArgs?: readonly string[];
  /** The source of each named context. */
  contexts?: ReadonlyMap<string, string>;
  platforms?: readonly string[];
  /** Leave the sources out, so that one that cannot be resolved does no harm. */
  imagesOnly?: boolean;
}

/** A path or a wildcard that the build takes from a context. */
export interface Taken {
  path: string;
  line: number;
  /** The named context; absent for the main one. */
  context?: string;
  /** Patterns below the path that are left out. */
  excludes?: string[];
}

export interface Step {
  instruction: Instruction;
  stage: Stage;
  /** The stage that this one starts from. */
  parent?: Stage;
  /** Fills in the variables that hold there. Throws Unresolved. */
  expand(word: string): string;
  lookup: Lookup;
}

/** An image that a needed stage starts from or copies out of. */
export interface ImageUse {
  /** As the Dockerfile has it. */
  name: string;
  reference: string;
  line: number;
  /** The named context that redirects the name to the reference. */
  context?: string;
}

/** Files pass from one stage to another, each known by the line of its FROM. */
export interface Flow {
  from: number;
  to: number;
  /** The instruction that takes some of them. Without one, the stage starts from the other and has them all. */
  step?: Step;
}

export interface Needs {
  sources: Taken[];
  images: ImageUse[];
  /** The instructions of the needed stages. */
  steps: Step[];
  flows: Flow[];
  /** The line at which the image's own stage starts. */
  finalStage: number;
}

const REMOTE = /^(https?:\/\/|git:\/\/|git@|ssh:\/\/)/;
const MOUNT_TYPE = /^(bind|cache|tmpfs|secret|ssh)$/;

export const flagValues = ({ flags }: Instruction, name: string): string[] =>
  flags.flatMap((flag) => (flag.startsWith(`--${name}=`) ? flag.slice(name.length + 3) : []));

/** The sources and, last, the destination. Quotes do not hold a word together here. */
export const pathsOf = ({ rest }: Instruction): string[] => jsonList(rest) ?? rest.split(/\s+/);

/** The fields of a `--mount`, by their names in lower case. */
export function mountFields(typed: string): Map<string, string> {
  if (typed.includes('"')) throw new Unresolved("a mount with quoted fields is not understood");
  const names: Record<string, string> = { src: "source", dst: "target", destination: "target" };
  const pairs = typed.split(",").map(splitPair);
  return new Map(pairs.map(([key, value = ""]) => [names[key.toLowerCase()] ?? key.toLowerCase(), value]));
}

/** BuildKit looks a context up under the image's shortest name. */
export const contextName = (image: string): string =>
  image
    .replace(/^(index\.)?docker\.io\//, "")
    .replace(/^library\/(?=[^/]+$)/, "")
    .replace(/:latest$/, "");

interface Reached {
  scope: Scope;
  /** It starts from nothing, so no base image can have set a variable. */
  isBare: boolean;
}

class Walk {
  readonly needs: Needs = { sources: [], images: [], steps: [], flows: [], finalStage: 0 };
  private readonly reached = new Map<Stage, Reached>();

  constructor(
    private readonly stages: Stages,
    private readonly build: Build,
  ) {}

  /** Takes a path from whatever the name stands for: a named context, a stage or an image. Gives the stage. */
  private take(
    name: string,
    stage: Stage | undefined,
    wanted: Omit<Taken, "context">[],
    line: number,
  ): Stage | undefined {
    const context = [stage?.name ?? contextName(name), name].find((each) => this.build.contexts?.has(each));
    const source = context && this.build.contexts?.get(context);
    if (source?.startsWith("docker-image://"))
      this.needs.images.push({ name, reference: source.slice(15), line, context });
    else if (source) this.needs.sources.push(...wanted.map((each) => ({ ...each, context })));
    else if (stage) this.visit(stage);
    else if (name !== "scratch") this.needs.images.push({ name, reference: name, line });
    return source ? undefined : stage;
  }

  private takeFrom(name: string, wanted: () => Omit<Taken, "context">[], step: Step): void {
    const stage = /^\d+$/.test(name) ? this.stages.all[Number(name)] : this.stages.named(name);
    // What is taken from a stage or an image does not matter, and often holds variables that only the build knows.
    const isNamed = [name, stage?.name, contextName(name)].some((each) => each && this.build.contexts?.has(each));
    const from = this.take(name, stage, isNamed && !this.build.imagesOnly ? wanted() : [], step.instruction.line);
    if (from) this.needs.flows.push({ from: from.from.line, to: step.stage.from.line, step });
  }

  start(stage: Stage): void {
    this.needs.finalStage = stage.from.line;
    this.take(stage.name ?? "", stage, [{ path: ".", line: stage.from.line }], stage.from.line);
  }

  private parentOf(stage: Stage): { parent?: Stage; start: Reached } {
    const { line } = stage.from;
    const name = this.stages.expand(stage.base, this.stages.global);
    if (/^$|^[/:]|[:@/]$|:[-.]|\/\//.test(name)) {
      const unset = stage.base.match(/(?<=\$\{?)\w+/g)?.find((each) => !this.stages.global(each));
      throw new Broken(unset ? `the ARG ${unset} is required, and has no value` : `${name} is no image's name`);
    }
    const earlier = this.stages.named(name, this.stages.all.slice(0, this.stages.all.indexOf(stage)));
    const parent = this.take(name, earlier, [{ path: ".", line }], line);
    if (parent) this.needs.flows.push({ from: parent.from.line, to: line });
    if (!this.build.imagesOnly && parent?.instructions.some(({ keyword }) => keyword === "ONBUILD"))
      throw new Unresolved(`the stage ${parent.name} has ONBUILD`);
    return { parent, start: (parent && this.reached.get(parent)) ?? { scope: new Map(), isBare: name === "scratch" } };
  }

  private visit(stage: Stage): void {
    if (this.reached.has(stage)) return;
    const state: Reached = { scope: new Map(), isBare: false };
    this.reached.set(stage, state);
    let { line } = stage.from;
    try {
      const { parent, start } = this.parentOf(stage);
      Object.assign(state, start);
      const lookupIn =
        (scope: Scope): Lookup =>
        (name) =>
          scope.has(name) || !state.isBare || name === "PATH" ? scope.get(name) : null;
      for (const instruction of stage.instructions) {
        ({ line } = instruction);
        const lookup = lookupIn(state.scope);
        const step = { instruction, stage, parent, lookup, expand: (word: string) => this.stages.expand(word, lookup) };
        this.needs.steps.push(step);
        const { keyword } = instruction;
        if (keyword === "ENV" || keyword === "ARG")
          state.scope = this.stages.assign(instruction, state.scope, lookupIn);
        else if (keyword === "COPY" || keyword === "ADD") this.copy(step);
        else if (keyword === "RUN") for (const typed of flagValues(instruction, "mount")) this.mount(typed, step);
      }
    } catch (error) {
      if (error instanceof Unresolved) error.line ??= line;
      throw error;
    }
  }

  private copy(step: Step): void {
    const { instruction, expand } = step;
    const { line, keyword } = instruction;
    const isLocal = (path: string) => keyword === "COPY" || !REMOTE.test(path.replace(/^["']/, ""));
    const wanted = () => {
      const typed = pathsOf(instruction)
        .slice(0, -1)
        .filter((path) => !/^\d*<<-?[^<-][^<]*$/.test(path));
      // Only some versions of BuildKit fill variables in here, so those patterns leave nothing out.
      const excludes = flagValues(instruction, "exclude");
      const sure = excludes.some((pattern) => /[$"'\\]/.test(pattern)) ? [] : excludes;
      return typed
        .filter(isLocal)
        .map(expand)
        .filter(isLocal)
        .map((path) => ({ path, line, excludes: sure }));
    };
    const from = flagValues(instruction, "from").at(-1);
    if (from) this.takeFrom(expand(from), wanted, step);
    else if (!this.build.imagesOnly) this.needs.sources.push(...wanted());
  }

  private mount(typed: string, step: Step): void {
    const { expand } = step;
    const { line } = step.instruction;
    const fields = mountFields(typed);
    const wanted = () => [{ path: expand(fields.get("source") ?? ".") || ".", line }];
    const from = fields.get("from");
    if (from) this.takeFrom(expand(from), wanted, step);
    if (from || this.build.imagesOnly) return;
    const type = expand(fields.get("type") ?? "bind").toLowerCase();
    if (!MOUNT_TYPE.test(type)) throw new Unresolved(`the mount type ${type} is not known`);
    if (type === "bind") this.needs.sources.push(...wanted());
  }
}

function walk(dockerfile: Dockerfile, build: Build, automatic?: Scope): Needs {
  const buildArgs = new Map(build.buildArgs?.map((line) => splitPair(line.trimStart())));
  const stages = new Stages(dockerfile, buildArgs, automatic);
  const stage = build.target ? stages.named(build.target) : stages.all.at(-1);
  if (!stage) throw new Broken(`the Dockerfile has no stage ${build.target ?? "at all"}`);
  const found = new Walk(stages, build);
  found.start(stage);
  return found.needs;
}

function distinct<Item>(items: Item[], keyOf: (item: Item) => unknown = JSON.stringify): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** What the target stage, and the stages that it needs, take from outside, on any platform. Throws Unresolved. */
export function needsOf(text: string, build: Build = {}): Needs {
  const dockerfile = readDockerfile(text);
  try {
    return walk(dockerfile, build);
  } catch (error) {
    // Most Dockerfiles read the same on every platform, so the platforms are tried only when one walk is not enough.
    if (error instanceof Broken || !(error instanceof Unresolved) || !AUTOMATIC.test(text)) throw error;
  }
  const all = automaticArguments(build.platforms ?? ALL_PLATFORMS).map((each) => walk(dockerfile, build, each));
  return {
    sources: distinct(all.flatMap(({ sources }) => sources)),
    images: distinct(all.flatMap(({ images }) => images)),
    steps: distinct(
      all.toReversed().flatMap(({ steps }) => steps),
      ({ instruction }) => instruction,
    ),
    flows: all.flatMap(({ flows }) => flows),
    finalStage: all[0]?.finalStage ?? 0,
  };
}
