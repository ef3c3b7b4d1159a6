import { readdirSync } from "node:fs";
import { loadScript, scriptNames } from "../scripts/lib/core/script/registry.ts";
import { actionFor } from "./generate/action.ts";
import { imagesSchema } from "./generate/images-schema.ts";
import { migrationReference } from "./generate/migration-reference.ts";
import { scriptReference } from "./generate/reference.ts";
import { type OwnWorkflow, renderWorkflow } from "./generate/workflow.ts";
import { workflowReference } from "./generate/workflow-reference.ts";
import type { Workflow } from "./workflows/parts/workflow.ts";

const root = `${import.meta.dir}/..`;

async function loadWorkflows(): Promise<[name: string, workflow: Workflow | OwnWorkflow][]> {
  const folder = `${import.meta.dir}/workflows`;
  const names = readdirSync(folder).flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);
  return Promise.all(names.sort().map(async (name) => [name, (await import(`${folder}/${name}.ts`)).default]));
}

/** Every file that follows from a declaration, by its path. A test holds the committed files to these. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const scripts = await Promise.all(scriptNames().map(loadScript));
  const workflows = await loadWorkflows();
  return {
    ...Object.fromEntries(scripts.map((script) => [`actions/${script.name}/action.yml`, actionFor(script)])),
    ...Object.fromEntries(
      workflows.map(([name, workflow]) => [`.github/workflows/${name}.yaml`, renderWorkflow(name, workflow)]),
    ),
    "docs/scripts.md": scriptReference(scripts),
    "docs/workflows.md": workflowReference(workflows.flatMap(([, workflow]) => ("about" in workflow ? workflow : []))),
    "docs/migrating.md": migrationReference(await Bun.file(`${root}/docs/migrating.md`).text()),
    "schemas/images.schema.json": imagesSchema(),
  };
}

if (import.meta.main) {
  for (const [path, text] of Object.entries(await generatedFiles())) await Bun.write(`${root}/${path}`, text);
}
