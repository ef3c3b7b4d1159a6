import { UsageError } from "../../core/messages/errors.ts";
import { shell } from "../../core/system/process.ts";
import { openProject } from "../../projects/toolchains/detect.ts";
import type { Language } from "../../projects/toolchains/table.ts";
import { type Publication, type PublishOptions, performer } from "./publication.ts";

interface Options extends PublishOptions {
  language?: Language;
  publishCommand?: string;
  env: Record<string, string>;
  dryRun: boolean;
}

/** Or why there is nothing to publish. */
async function publicationOf(language: Language, manager: string, options: Options): Promise<Publication | string> {
  const { publishCommand, version } = options;
  if (options.buildOnly && (language !== "python" || publishCommand))
    throw new UsageError("build-only is for a Python project that has no publish-command.");
  if (options.publishCrates && !publishCommand) return (await import("./cargo.ts")).publication(options);
  if (publishCommand) {
    const { ACTIONS_ID_TOKEN_REQUEST_TOKEN } = process.env;
    return { actions: [{ command: shell(publishCommand), env: { VERSION: version, ACTIONS_ID_TOKEN_REQUEST_TOKEN } }] };
  }
  if (language === "node") return (await import("./npm.ts")).publication(options);
  if (language === "python") return (await import("./python.ts")).publication(options);
  if (manager === "gradle") return (await import("./gradle.ts")).publication(options);
  if (language === "rust") return "crates are published only with publish-crates";
  return `without a publish-command, a ${manager === "maven" ? "Maven" : language} project is released by its tag`;
}

export async function publishPackage(options: Options) {
  const project = await openProject(options.language);
  const publication = await publicationOf(project.language, project.packageManager, options);
  const unpublished = (report: string) => ({ outputs: { published: false }, report });
  if (typeof publication === "string") return unpublished(`Nothing to publish: ${publication}.`);
  const install = [(await project.install?.({ usualChecks: [], maxOutdated: -1 })) ?? []].flat();
  if (options.dryRun)
    return unpublished(
      [...install, ...publication.actions].map(({ command }) => `Would run: ${command.join(" ")}`).join("\n"),
    );

  const perform = performer(options.env);
  for (const action of [...install, ...(publication.carryOut ? [] : publication.actions)]) await perform(action);
  await publication.carryOut?.(perform);
  if (publication.unfinished) return unpublished(publication.unfinished);
  return { outputs: { published: true }, report: `Published ${options.version}.` };
}
