import { loadScript, scriptNames } from "../scripts/lib/core/script/registry.ts";
import { actionFor } from "./generate/action.ts";
import { imagesSchema } from "./generate/images-schema.ts";
import { scriptReference } from "./generate/reference.ts";
import { workflowReference } from "./generate/workflow-reference.ts";

const root = `${import.meta.dir}/..`;

/** Every file that follows from a declaration, by its path. A test holds the committed files to these. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const scripts = await Promise.all(scriptNames().map(loadScript));
  return {
    ...Object.fromEntries(scripts.map((script) => [`actions/${script.name}/action.yml`, actionFor(script)])),
    "docs/scripts.md": scriptReference(scripts),
    "docs/workflows.md": workflowReference(`${root}/.github/workflows`),
    "schemas/images.schema.json": imagesSchema(),
  };
}

if (import.meta.main) {
  for (const [path, text] of Object.entries(await generatedFiles())) await Bun.write(`${root}/${path}`, text);
}
