// The commands that change the machine, and that the caller has an input for.
import { isTool } from "../../projects/toolchains/tools.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";

/** Tells whether the command is taken care of. `line` is its one call. */
type Absorb = (own: OwnJob, line: string) => boolean;

const MANAGER = /^(uv|poetry|pdm|hatch|pipenv|pnpm|yarn|npm|bun)$/;
const operandsAfter = (start: RegExp, line: string) =>
  start.test(line)
    ? line
        .replace(start, "")
        .split(" ")
        .filter((word) => /^[^-]/.test(word))
    : [];

const systemPackages: Absorb = (own, line) => {
  const names = operandsAfter(/^apt(-get)?( -\S+)* install\b/, line);
  if (!names.every((name) => /^[a-z\d][\w.+:-]*$/.test(name) && !name.endsWith(".deb"))) return false;
  for (const name of names) own.systemPackages.add(name);
  return /^apt(-get)?( -\S+)* (install|update)\b/.test(line);
};

const globalTools: Absorb = (own, line) => {
  const isolated = operandsAfter(
    /^(pipx|uv tool) install\b|^npm (i|install)(?=.* (-g|--global)\b)|^corepack (prepare|install|use)\b/,
    line,
  );
  const shared = operandsAfter(/^(python3? -m )?pip3? install\b/, line).filter((name) => name !== "pip");
  const tools = [...isolated, ...shared].map((typed) => typed.split(/@|==/));
  const isKnown = ([name = ""]: string[]) => name === "corepack" || (shared.length ? MANAGER.test(name) : isTool(name));
  if (!tools.length || !tools.every(isKnown) || / --(with|requirement)|\s-r /.test(line))
    return line.startsWith("corepack enable");
  for (const [name = "", version] of tools) if (isTool(name)) own.addTool(name, version);
  return true;
};

const rustup: Absorb = (own, line) => {
  const [, verb, version] =
    /^rustup (default|override set|update|(?:toolchain )?install)(?: -\S+)* ([\w.-]+)(?!.* (-c|--component|-t|--target)[ =](?!clippy|rustfmt))/.exec(
      line,
    ) ?? [];
  if (verb === "default" || verb === "override set") {
    own.versions.rust = version;
    own.overridesRustup ||= verb === "override set";
    return true;
  }
  // Any other toolchain is one that a later command may name.
  return (
    version === "stable" || /^rustup (update( -\S+)*|component add( (clippy|rustfmt))+|set profile \w+)$/.test(line)
  );
};

const python: Absorb = (own, line) => {
  const [isInstall, version] =
    /^uv python (?:install|pin)(?: --python-preference \S+| --\S+)*(?: (\S+))?$/.exec(line) ?? [];
  if (version) own.versions.python = version;
  const [, setting, value = ""] = /^poetry config (?:--local )?(virtualenvs\.[\w-]+) (\w+)/.exec(line) ?? [];
  if (setting === "virtualenvs.create" && value === "false") own.inputs.venv = true;
  else if (setting) own.variables[`POETRY_${setting.replace(/\W/g, "_").toUpperCase()}`] = value;
  return Boolean(isInstall || setting);
};

const INSTALLER = /^curl [^|]*(?:install\.python-(?<poetry>poetry)\.org|astral\.sh\/(?<uv>uv)\/)[^|]*\|[^|]*$/;

/** Tells whether the job's settings now stand for the command. */
export function absorbSetUp(own: OwnJob, { text, calls, isWhole }: OwnCommand): boolean {
  const { poetry, uv } = INSTALLER.exec(text)?.groups ?? {};
  if (poetry || uv) {
    own.addTool(`${poetry ?? uv}`, /--version[ =](\S+)/.exec(text)?.[1]);
    return true;
  }
  const [call, another] = calls;
  // Only a call that the step itself spells out, and not one in a script that does more.
  if (!call || another || isWhole || !text.includes(`${call[0]} `)) return false;
  return [systemPackages, globalTools, rustup, python].some((absorb) => absorb(own, call.join(" ")));
}
