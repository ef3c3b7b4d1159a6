// Whatever one of the old systems' workflows does on a trigger, its migrated caller does too, or the report names.
import { describe, expect, test } from "bun:test";
import { parse, stringify } from "yaml";
import { SYSTEMS } from "../../scripts/lib/sync/migration/systems.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import aerospike from "./effects/aerospike.ts";
import dial from "./effects/dial.ts";
import factory from "./effects/factory.ts";
import fastForward from "./effects/fast-forward.ts";
import polygon from "./effects/polygon.ts";
import { stepsOn, TRIGGERS } from "./effects/run.ts";
import { PIN } from "./support.ts";

const FILE = ".github/workflows/caller.yml";

const TABLES = {
  "ethereum-optimism/factory": factory,
  "0xPolygon/pipelines": polygon,
  "aerospike/shared-workflows": aerospike,
  "epam/ai-dial-ci": dial,
  "php-fast-forward/dev-tools": fastForward,
};

async function migrated(uses, { ref = "main", with: inputs, files }, effects) {
  const events = effects.flatMap(({ triggers = [] }) => triggers.map((trigger) => TRIGGERS[trigger].event_name));
  const call = { uses: `${uses}@${ref}`, with: inputs, secrets: "inherit" };
  const repo = Repo.create({ ...files, [FILE]: stringify({ on: [...new Set(events)], jobs: { call } }) });
  const { stdout } = await succeed(repo, ["sync", "migrate", ...PIN]);
  return { caller: parse(repo.read(FILE)), report: stdout };
}

function faultsOf({ what, words, triggers, patterns, isForbidden = false }, { caller, report }) {
  if (words) return report.includes(words) ? [] : [`not named: ${what}`];
  const happensOn = (trigger) => stepsOn(trigger, caller).some((step) => patterns.every((each) => each.test(step)));
  return triggers
    .filter((trigger) => happensOn(trigger) === isForbidden)
    .map((trigger) => `${isForbidden ? "new" : "lost"} on ${trigger}: ${what}`);
}

describe.each(Object.keys(TABLES))("%s", (source) => {
  test("the table has each workflow that moves", () => {
    const { mappings } = SYSTEMS.find((system) => system.source === source);
    const moving = mappings.filter(({ to }) => to.endsWith(".yaml")).flatMap(({ from }) => from);
    expect(new Set(TABLES[source].map(([name]) => name))).toEqual(new Set(moving));
  });

  test.each(TABLES[source])("each effect of %s is kept or named", async (name, situation, effects) => {
    const result = await migrated(`${source}/.github/workflows/${name}.yml`, situation, effects);
    expect(effects.flatMap((effect) => faultsOf(effect, result))).toEqual([]);
  });
});
