// Holds the workflows, templates and actions to GitHub's own parser and expression rules.
import { validate } from "@actions/languageservice";
import { clearCache } from "@actions/languageservice/utils/workflow-cache";
import { TextDocument } from "vscode-languageserver-textdocument";

const ROOT = `${import.meta.dir}/..`;
const FILES = [".github/workflows/*.yaml", ".github/workflow-templates/*.yaml", "actions/*/action.yml"];

/** A call is checked against the workflow in this repository. */
const fileProvider = {
  async getFileContent({ path }: { path: string }) {
    return { name: path, content: await Bun.file(`${ROOT}/${path}`).text() };
  },
};

export async function lintWorkflow(path: string, text: string): Promise<string[]> {
  // The service tells a workflow from an action by its folder.
  const uri = `file:///${path.replace("workflow-templates/", "workflows/caller-")}`;
  clearCache();
  const diagnostics = await validate(TextDocument.create(uri, "yaml", 1, text), { fileProvider });
  return diagnostics.map(({ range, message }) => `${path}:${range.start.line + 1}: ${message}`);
}

if (import.meta.main) {
  const paths = FILES.flatMap((glob) => [...new Bun.Glob(glob).scanSync({ cwd: ROOT, dot: true })]);
  for (const path of paths.sort()) {
    for (const problem of await lintWorkflow(path, await Bun.file(`${ROOT}/${path}`).text())) {
      console.error(problem);
      process.exitCode = 1;
    }
  }
}
