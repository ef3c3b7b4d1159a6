// Notes a step's script in its job, as commands that each have a purpose.
import { posix } from "node:path";
import { textAt } from "../../core/files/data.ts";
import { mainPurpose, purposeOfName } from "../../projects/commands/purposes.ts";
import { readScript } from "../../projects/commands/read-script.ts";
import { type Statement, statementsOf } from "../../projects/commands/statements.ts";
import { type Tree, WORKSPACE } from "../../projects/shell/disk.ts";
import { firstUnknown, shown } from "../../projects/shell/unknown.ts";
import { isUsualCheck } from "../../projects/toolchains/toolchain.ts";
import type { Step } from "../../projects/workflows/followers.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";
import { absorbSetUp } from "./set-up-commands.ts";

const TALKS_TO_RUNNER = /\bGITHUB_(ENV|OUTPUT|PATH|STEP_SUMMARY)\b|::(set-output|add-matcher)/;
const HANDLES_FILES = /^(mkdir|cp|mv|rm|chmod|touch|ln|tar|curl|wget|sleep|psql|mysql|createdb)$/;

const mayBeCheck = ({ purpose, calls }: OwnCommand) =>
  purpose === "prepare" && !calls.some(([program]) => HANDLES_FILES.test(`${program}`));

/** For a job that checks out into a folder, such as one below its GOPATH. */
function fromCheckout(statement: Statement, { checkoutFolder }: OwnJob): Statement {
  if (checkoutFolder === WORKSPACE) return statement;
  const path = posix.relative(checkoutFolder, statement.folder);
  const text = statement.text.replaceAll(checkoutFolder, WORKSPACE);
  if (!path.startsWith("..")) return { ...statement, text, folder: posix.join(WORKSPACE, path) };
  const asTyped = new RegExp(
    `(?<=^|[\\s="'])(\\./)?${RegExp.escape(posix.relative(statement.folder, checkoutFolder))}(?![\\w.-])`,
    "g",
  );
  return { ...statement, text: text.replace(asTyped, "."), folder: WORKSPACE };
}

function onlyPrints(script: string, calls: string[][]): boolean {
  if (/>\s*["']?(~|\$\{?HOME|\/(?!dev\/))/.test(script)) return false;
  const programs = calls.map(([program]) => program);
  const starts = script.match(/^[ \t]*[^#\s]\S*/gm) ?? [];
  return starts.every(
    (word) => /^(echo|printf|cat|pwd|env|which|type)$/.test(word.trim()) || programs.includes(word.trim()),
  );
}

function commandsOf(own: OwnJob, step: Step, script: string, tree: Tree): OwnCommand[] {
  const path = own.pathFolders.length ? { PATH: `${own.pathFolders.toReversed().join(":")}:$PATH` } : undefined;
  const env = { ...own.variables, ...step.env, ...path };
  const commands = statementsOf(script, step.uses ? WORKSPACE : step.folder).map((typed) => {
    const statement = fromCheckout(typed, own);
    const { activities, calls } = readScript(statement.text, tree, {
      folder: statement.folder,
      env: Object.entries(step.wholeEnv),
    });
    const found = mainPurpose(activities.map((each) => each.purpose));
    // What calls no program may still assert something, as `test -f` and `grep` do.
    const purpose = found === "show" && !onlyPrints(statement.text, calls) ? "prepare" : found;
    return { ...statement, label: step.label, purpose, activities, calls, env };
  });
  // Where no program tells what the step is for, its name may.
  const byLabel = purposeOfName(step.label);
  const isTold = commands.some(({ purpose }) => purpose !== "prepare" && purpose !== "show" && purpose !== "install");
  const last = commands.findLast(mayBeCheck);
  if (last && !isTold && isUsualCheck(byLabel) && !script.startsWith(step.label)) last.purpose = byLabel;
  return commands;
}

/** A secret can still be passed to the caller, and nothing else that only a run knows. */
function unknownVariableIn({ text, env }: OwnCommand): string | undefined {
  const values = (text.match(/(?<=\$\{?)\w+/g) ?? []).map((name) => textAt(env, name) ?? "");
  return firstUnknown(...values.filter((value) => !shown(value).startsWith("secrets.")));
}

export function noteScript(own: OwnJob, step: Step, script: string, tree: Tree): void {
  for (const command of commandsOf(own, step, script, tree)) {
    const { text, purpose } = command;
    const gap = firstUnknown(text, command.folder) ?? unknownVariableIn(command);
    const isCheck = isUsualCheck(purpose);
    const lacking = command.calls.find(([program = ""]) => own.lacking.has(program) && !own.tools.has(program))?.[0];
    const onlyAnswers = TALKS_TO_RUNNER.test(text) && !(isCheck && command.activities.some(({ language }) => language));
    if (purpose === "show" || onlyAnswers || (!gap && absorbSetUp(own, command))) continue;
    if (purpose === "deliver") own.omit(step.label, "It publishes something.");
    else if (purpose === "report") own.omit(step.label, "It only reports.");
    else if (lacking) own.omit(step.label, `It needs ${lacking}, which an action installed.`);
    else if (gap) own.omit(step.label, `Only a run knows ${shown(gap)}.`);
    else if (isCheck && (step.mayFail || /\|\| *(true|:|echo\b.*)$/.test(text)))
      own.omit(step.label, "It is allowed to fail.");
    else own.commands.push(step.mayFail && !command.isWhole ? { ...command, text: `${text} || true` } : command);
  }
}

/** A job called `test` whose last command is one that Slipway does not know, such as a task runner of the project's own. */
export function tellPurposeByJobName({ job, commands }: OwnJob): void {
  const name = `${job.id.split(" / ").at(-1)}`;
  const byName = name === "ci" ? "test" : purposeOfName(name);
  const last = commands.at(-1);
  const isTold = commands.some(({ purpose }) => purpose === byName || purpose === "test");
  if (last && mayBeCheck(last) && isUsualCheck(byName) && !isTold && last.activities.some(({ language }) => language))
    last.purpose = byName;
}
