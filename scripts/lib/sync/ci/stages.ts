// Deals a job's commands out to the projects that they check, and to the caller's install and checks.
import { inRepository } from "../../projects/shell/disk.ts";
import type { Language } from "../../projects/toolchains/table.ts";
import { isUsualCheck, type UsualCheck } from "../../projects/toolchains/toolchain.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";
import { distinct, isSameProject, type Project, projectAt } from "./projects.ts";

/** What one job does for one project. */
export interface Stages {
  project: Project;
  install: OwnCommand[];
  /** In the order in which they have to run. */
  checks: Map<UsualCheck, OwnCommand[]>;
}

type Owned = OwnCommand & { owner: Project };

export const folderOf = ({ folder }: { folder: string }): string => inRepository(folder) || ".";

const isCheck = ({ purpose }: OwnCommand) => isUsualCheck(purpose);
const startsServer = ({ text }: OwnCommand) => /(?<![&>|])&[ \t]*($|\n)/.test(text);

function languageOf({ activities, purpose }: OwnCommand): Language | undefined {
  return (
    activities.find((each) => each.purpose === purpose && each.language)?.language ??
    activities.find((each) => each.language)?.language
  );
}

/** Where the command starts, if a project of its language is there. Otherwise where it goes to work. */
function projectOf(command: OwnCommand, own: OwnJob, projects: Project[]): Project {
  const start = folderOf(command);
  const setUp = projects.filter((each) => each.language in own.versions);
  const language = languageOf(command) ?? (projectAt(setUp, start) ?? projectAt(projects, start))?.language ?? "other";
  const working = command.activities.filter((each) => each.language === language).map(folderOf);
  const found = [start, ...working].map((folder) => projectAt(projects, folder, language)).find(Boolean);
  const ofLanguage = projects.filter((each) => each.language === language);
  return found ?? (ofLanguage.length === 1 ? ofLanguage[0] : undefined) ?? { language, folder: start };
}

/** A command that is no check belongs to the check after it, or before the first to the install. */
function inStages(project: Project, commands: Owned[]): Stages {
  const isOwnCheck = (command: Owned) => isCheck(command) && isSameProject(command.owner, project);
  const installLength = commands.findIndex((command) => isOwnCheck(command) || startsServer(command));
  const checks: Stages["checks"] = new Map();
  let pending: OwnCommand[] = [];

  function waitsForLaterCheck({ purpose }: OwnCommand): boolean {
    const isSecondBuild = purpose === "build" && checks.has("build") && [...checks.keys()].at(-1) !== "build";
    // A server ends with the check that started it.
    const hasServerForTests = purpose !== "test" && pending.some(startsServer);
    return isSecondBuild || hasServerForTests;
  }
  for (const command of commands.slice(installLength)) {
    const { purpose } = command;
    pending.push(command);
    if (!isUsualCheck(purpose) || !isOwnCheck(command)) continue;
    if (command !== commands.at(-1) && waitsForLaterCheck(command)) continue;
    const earlier = checks.get(purpose) ?? [];
    // It may need all that came before it, so the check moves to the end. Only a build stays where others need it.
    if (purpose !== "build") checks.delete(purpose);
    checks.set(purpose, [...earlier, ...pending]);
    pending = [];
  }
  return { project, install: commands.slice(0, installLength), checks };
}

/** A project that is only built, before another one's checks, is built for those. */
function checkedProjects(commands: Owned[]): Project[] {
  const lastCheck = commands.findLast(isCheck);
  const checks = commands.filter(
    (command) => isCheck(command) && (command.purpose !== "build" || command === lastCheck),
  );
  return distinct(checks.map(({ owner }) => owner));
}

/** All up to the project's last check, but for what serves only the other checked projects. */
function commandsFor(project: Project, commands: Owned[], checked: Project[]): Owned[] {
  const last = commands.findLastIndex((command) => isCheck(command) && isSameProject(command.owner, project));
  const earlier = commands.slice(0, last + 1);
  return earlier.filter((command) => {
    const { owner, purpose } = command;
    if (isSameProject(owner, project) || purpose === "build") return true;
    if (isCheck(command)) return false;
    const mayServeAll = owner.language === project.language || !languageOf(command);
    const servesBuild = earlier.some((each) => each.purpose === "build" && isSameProject(each.owner, owner));
    return mayServeAll || servesBuild || !checked.some((each) => isSameProject(each, owner));
  });
}

/** Also notes in the job which commands are left over. */
export function stagesOf(own: OwnJob, projects: Project[]): Stages[] {
  const commands = own.commands.map((command) => ({ ...command, owner: projectOf(command, own, projects) }));
  const checked = checkedProjects(commands);
  const shares = new Map(checked.map((project) => [project, commandsFor(project, commands, checked)]));
  const used = new Set([...shares.values()].flat());
  for (const { label } of commands.filter((command) => !used.has(command)))
    own.omit(label, "It is no check that Slipway knows, and none comes after it.");
  return [...shares].map(([project, share]) => inStages(project, share));
}
