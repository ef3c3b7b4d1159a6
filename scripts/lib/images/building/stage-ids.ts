// Tells which stages two builds have in common, so that a run that bypasses the cache still runs each of them once.
import { splitPair } from "../../core/messages/words.ts";
import { type Instruction, readDockerfile } from "../dockerfile/instructions.ts";
import { type Build, needsOf } from "../dockerfile/needs.ts";

/** A needed stage that runs or fetches something. Equal ids mean that BuildKit takes the two for one. */
export interface RunningStage {
  name?: string;
  id: string;
}

const textOf = ({ keyword, flags, rest, body }: Instruction) => [keyword, ...flags, rest, body].join(" ");

/** `surroundings` is all else that its steps see, such as the context. Throws Unresolved. */
export function runningStages(text: string, build: Build, surroundings: unknown): RunningStage[] {
  const { instructions } = readDockerfile(text);
  const { steps, flows } = needsOf(text, { ...build, imagesOnly: true });
  const globals = instructions.slice(
    0,
    instructions.findIndex(({ keyword }) => keyword === "FROM"),
  );
  const usedByGlobals = globals.flatMap(({ rest }) => rest.match(/\$\{?\w+/g) ?? []).join(" ");
  const ids = new Map<number, string>();

  function idOf(line: number): string {
    const from = instructions.find((each) => each.line === line);
    const own = steps.filter(({ stage }) => stage.from.line === line).map(({ instruction }) => instruction);
    const words = new Set([usedByGlobals, ...[from ?? [], own].flat().map(textOf)].join(" ").match(/\w+/g));
    const isRead = (name: string) => words.has(name) || /^(BUILDKIT_|SOURCE_DATE_EPOCH$)/.test(name);
    const inflows = flows.filter(({ to }) => to === line);
    return Bun.SHA256.hash(
      JSON.stringify([
        surroundings,
        line,
        // Even a stage on $BUILDPLATFORM may be cached for each target apart, as one from scratch is.
        build.platforms,
        words.has("TARGETSTAGE") && build.target,
        build.buildArgs?.filter((argument) => isRead(splitPair(argument)[0])),
        inflows.map((flow) => ids.getOrInsertComputed(flow.from, idOf)),
      ]),
      "hex",
    );
  }

  const running = steps.filter(({ instruction }) => /^(RUN|ADD)$/.test(instruction.keyword));
  const stages = new Map(running.map(({ stage }) => [stage.from.line, stage.name]));
  return [...stages].map(([line, name]) => ({ name, id: ids.getOrInsertComputed(line, idOf) }));
}
