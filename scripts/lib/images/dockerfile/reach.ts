// Whether a copy from the context ends up in the image, or is only read by a build stage.
import { posix } from "node:path";
import { flagValues, type Needs, pathsOf, type Step, type Taken } from "./needs.ts";
import { cleanPath, WILDCARD } from "./patterns.ts";
import { unlessUnresolved } from "./unresolved.ts";

/** A folder in a stage, or `undefined` where only its base image knows which. */
type Place = string | undefined;

/** A command that moves files, up to one of its arguments. */
const COPYING = String.raw`\b(cp|mv|rsync|tar|zip)\b[^&;|\n]*`;
/** Such as `cp -r . /out`, after which the files could be anywhere. */
const COPIES_ALL = new RegExp(String.raw`${COPYING}\s(\./?\.?|(\./)?\*)(\s|$)`);

const stageOf = ({ stage }: Step) => stage.from.line;
const pathsIn = (step: Step): Place[] =>
  pathsOf(step.instruction).map((path) => unlessUnresolved(() => step.expand(path)));

function within(folder: Place, path: Place): Place {
  if (path?.startsWith("/")) return posix.resolve(path);
  return folder === undefined || path === undefined ? undefined : posix.resolve(folder, path);
}

function workingFolder(needs: Needs, stage: number, beforeLine = Infinity): Place {
  const parent = needs.flows.find(({ to, step }) => to === stage && !step);
  return needs.steps
    .filter((step) => stageOf(step) === stage && step.instruction.keyword === "WORKDIR")
    .filter(({ instruction }) => instruction.line < beforeLine)
    .reduce<Place>((folder, step) => within(folder, pathsIn(step)[0]), parent && workingFolder(needs, parent.from));
}

const destinationOf = (needs: Needs, step: Step): Place =>
  within(workingFolder(needs, stageOf(step), step.instruction.line), pathsIn(step).at(-1));

function commandsOf(needs: Needs, stage: number): string {
  const runs = needs.steps.filter((step) => stageOf(step) === stage && step.instruction.keyword === "RUN");
  return runs.map(({ instruction }) => `${instruction.rest}\n${instruction.body}`).join("\n");
}

/** Whether taking the source out of the stage takes what lies at the place. */
function takesPlace(source: Place, place: Place, commands: string): boolean {
  if (source === undefined || COPIES_ALL.test(commands)) return true;
  const folder = posix.resolve("/", WILDCARD.test(source) ? posix.dirname(source) : source);
  // What a command names is taken to be its product.
  if (place === undefined) return folder === "/" || !commands.includes(posix.basename(folder));
  const isCopiedElsewhere = new RegExp(`${COPYING}\\s${RegExp.escape(place)}/?[.*]?(\\s|$)`).test(commands);
  return folder === "/" || `${place}/`.startsWith(`${folder}/`) || isCopiedElsewhere;
}

/** `line` is that of a COPY, an ADD or a mount from the context. Errs toward yes. */
export function reachesImage(needs: Needs, line: number): boolean {
  const copy = needs.steps.find(({ instruction }) => instruction.line === line);
  if (!copy) return true;
  const known = new Map<number, Place[]>();
  function placesIn(stage: number): Place[] {
    const found = known.get(stage);
    if (found) return found;
    const places: Place[] = [];
    known.set(stage, places);
    // A mount leaves nothing behind, unless its command copies it.
    const isMount = copy?.instruction.keyword === "RUN";
    if (copy && stageOf(copy) === stage && (!isMount || COPIES_ALL.test(copy.instruction.rest)))
      places.push(isMount ? undefined : destinationOf(needs, copy));
    for (const { from, step } of needs.flows.filter(({ to }) => to === stage)) {
      const earlier = [...new Set(placesIn(from))];
      if (!step) places.push(...earlier);
      else if (earlier.some((place) => takesFrom(step, place, commandsOf(needs, from)))) places.push(undefined);
    }
    return places;
  }
  return placesIn(needs.finalStage).length > 0;
}

/** Whether a folder is copied to a place of its own name, as in `COPY pkg/ pkg/`. */
export function keepsLayout({ steps }: Needs, { path, line }: Taken): boolean {
  const copy = steps.find(({ instruction }) => instruction.line === line);
  if (!copy || copy.instruction.keyword === "RUN") return false;
  const destination = posix.join("/", pathsIn(copy).at(-1) ?? "", "/");
  return copy.instruction.flags.includes("--parents") || destination.endsWith(`/${cleanPath(path)}/`);
}

function takesFrom(step: Step, place: Place, commands: string): boolean {
  if (!flagValues(step.instruction, "from").length) return new RegExp(COPYING).test(step.instruction.rest);
  return pathsIn(step)
    .slice(0, -1)
    .some((source) => takesPlace(source, place, commands));
}
