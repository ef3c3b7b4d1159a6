import { posix } from "node:path";
import type { Call } from "../callers.ts";
import { aerospike } from "./systems/aerospike.ts";
import { dial } from "./systems/dial.ts";
import { factory } from "./systems/factory.ts";
import { fastForward } from "./systems/fast-forward.ts";
import { polygon } from "./systems/polygon.ts";
import { releasePlease } from "./systems/release-please.ts";

export const SYSTEMS = [factory, polygon, aerospike, dial, fastForward, releasePlease];

export const systemOf = (call: Call) =>
  SYSTEMS.find(({ source, formerSources = [] }) =>
    [source, ...formerSources].some((each) => each.toLowerCase() === call.source.toLowerCase()),
  );

/** What the tables call the workflow or the action. */
export const tableName = ({ path, source }: Call): string =>
  path.replace(/^\.github\/workflows\/(.+)\.ya?ml$/, "$1") || posix.basename(source);
