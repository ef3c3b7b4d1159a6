// Release Please's GitHub App has a file of its own, whose keys are the config's in camel case.
import { isRecord, textAt } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";
import { type ComponentOptions, hasFile } from "./files.ts";

const APP_CONFIG = ".github/release-please.yml";

const RENAMED: Record<string, string> = { monorepoTags: "include-component-in-tag", releaseLabels: "label" };
const NO_SETTINGS = ["releaseType", "path", "primaryBranch", "branches", "handleGHRelease", "manifest"];

const keyFor = (name: string) => RENAMED[name] ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Where that file is all there is, it stands for the inputs release-type, package-path and settings. */
export async function withAppConfig<Options extends ComponentOptions>(options: Options): Promise<Options> {
  if (options.releaseType || hasFile(options.config)) return options;
  const app = await readRecord(APP_CONFIG);
  const releaseType = textAt(app, "releaseType");
  if (!isRecord(app) || !releaseType) return options;
  const own = Object.entries(app).filter(([name]) => !NO_SETTINGS.includes(name));
  const settings = Object.fromEntries(own.map(([name, value]) => [keyFor(name), value]));
  // Unless it is told to, the App only opens pull requests.
  const withReleases = { "skip-github-release": app.handleGHRelease !== true, ...settings };
  return { ...options, releaseType, packagePath: textAt(app, "path"), settings: JSON.stringify(withReleases) };
}
