import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { ROOT } from "./scratch.ts";

function load(folder, file) {
  const text = readFileSync(join(ROOT, folder, file), "utf8");
  const data = parse(text);
  const jobs = Object.values(data.jobs ?? { action: data.runs });
  return { name: file, path: `${folder}/${file}`, text, data, jobs, steps: jobs.flatMap((job) => job.steps ?? []) };
}

const loadAll = (folder, keep) =>
  readdirSync(join(ROOT, folder))
    .filter(keep)
    .map((file) => load(folder, file));

const workflows = loadAll(".github/workflows", () => true);
export const reusable = workflows.filter(({ name }) => !name.startsWith("self-"));
export const templates = loadAll(".github/workflow-templates", (file) => file.endsWith(".yaml"));
export const actions = readdirSync(join(ROOT, "actions")).map((name) => load(`actions/${name}`, "action.yml"));
export const everyFile = [...workflows, ...templates, ...actions];

export const thirdPartySteps = everyFile
  .flatMap(({ steps }) => steps)
  .filter(({ uses }) => uses && !/^(\.|OWNER)\//.test(uses));
