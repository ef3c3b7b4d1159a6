// Deals a job's commands out to the projects that they check, and to the caller's install and checks.
import { inRepository } from "../../projects/shell/disk.ts";
import type { Language } from "../../projects/toolchains/table.ts";
import { isUsualCheck, type UsualCheck } from "../../projects/toolchains/toolchain.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";
import { isSameProject, type Project, projectAt } from "./projects.ts";

/** What one job does for one project. */
export interface Stages {
  project: Project;
  install: OwnCommand[];
  /** In the order in which they have to run. */
  checks: Map<UsualCheck, OwnCommand[]>;
}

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
function inStages(project: Project, commands: OwnCommand[], isOwnCheck: (command: OwnCommand) => boolean): Stages {
  const firstToStay = commands.findIndex((command) => isOwnCheck(command) || startsServer(command));
  const checks: Stages["checks"] = new Map();
  let pending: OwnCommand[] = [];
  for (const command of commands.slice(firstToStay)) {
    const { purpose } = command;
    pending.push(command);
    const isLaterBuild =
      purpose === "build" &&
      checks.has("build") &&
      [...checks.keys()].at(-1) !== "build" &&
      command !== commands.at(-1);
    // A server ends with the check that started it.
    const hasServerForTests = purpose !== "test" && pending.some(startsServer) && command !== commands.at(-1);
    if (!isUsualCheck(purpose) || !isOwnCheck(command) || isLaterBuild || hasServerForTests) continue;
    const earlier = checks.get(purpose) ?? [];
    // It may need all that came before it, so the check moves to the end. Only a build stays where others need it.
    if (purpose !== "build") checks.delete(purpose);
    checks.set(purpose, [...earlier, ...pending]);
    pending = [];
  }
  return { project, install: commands.slice(0, firstToStay), checks };
}

/** Also notes in the job which commands are left over. */
export function stagesOf(own: OwnJob, projects: Project[]): Stages[] {
  const { commands } = own;
  const owners = new Map(commands.map((command) => [command, projectOf(command, own, projects)]));
  const belongsTo = (project: Project) => (command: OwnCommand) =>
    isSameProject(owners.get(command) as Project, project);
  // A project that is only built, before another one's checks, is built for those.
  const leading = commands.filter(
    (command, at) => isCheck(command) && (command.purpose !== "build" || !commands.slice(at + 1).some(isCheck)),
  );
  const checked = leading
    .map((command) => owners.get(command) as Project)
    .filter((project, at, all) => all.findIndex((each) => isSameProject(each, project)) === at);

  const used = new Set<OwnCommand>();
  const all = checked.map((project) => {
    const isOwnCheck = (command: OwnCommand) => isCheck(command) && belongsTo(project)(command);
    const upToLast = commands.slice(0, commands.findLastIndex(isOwnCheck) + 1);
    const isAnothers = (command: OwnCommand) => {
      const owner = owners.get(command) as Project;
      const isBuiltForIt = upToLast.some((each) => each.purpose === "build" && belongsTo(owner)(each));
      const hasOwnJob = checked.some((each) => isSameProject(each, owner));
      if (isSameProject(owner, project) || command.purpose === "build") return false;
      return (
        isCheck(command) ||
        (hasOwnJob && !isBuiltForIt && owner.language !== project.language && languageOf(command) !== undefined)
      );
    };
    const needed = upToLast.filter((command) => !isAnothers(command));
    for (const command of needed) used.add(command);
    return inStages(project, needed, isOwnCheck);
  });
  for (const { label } of commands.filter((command) => !used.has(command)))
    own.omit(label, "It is no check that Slipway knows, and none comes after it.");
  return all;
}
