import { Failure, messageOf, UsageError } from "../messages/errors.ts";
import { inert, isDebugging, log, print } from "../messages/log.ts";
import { didYouMean } from "../messages/words.ts";
import { stopChildren } from "../system/children.ts";
import { readInputs, takeVariable } from "./arguments.ts";
import { type Command, command, type Script } from "./command.ts";
import { flag, type Inputs } from "./inputs.ts";
import { writeOutputs, writeSummary } from "./outputs.ts";

export { command };

type Settings = Pick<Script, "token" | "checkout">;

/** Declares a script with verbs, and runs it when its file is the one that was started. */
export async function defineVerbs<Commands extends Record<string, Command>>(
  file: ImportMeta,
  definition: Settings & { description: string; commands: Commands },
): Promise<Script<Commands>> {
  const name = file.file.replace(/\.ts$/, "");
  const named = Object.entries(definition.commands).map(([verb, each]) => [
    verb,
    { ...each, words: `${name} ${verb}`.trim() },
  ]);
  const script = { ...definition, name, commands: Object.fromEntries(named) };
  if (file.main) await exitWith(() => runScript(script, Bun.argv.slice(2)));
  return script;
}

/** The same for a script that does one thing, and so is its own command. */
export async function defineScript<Declared extends Inputs, Output extends string>(
  file: ImportMeta,
  { token, checkout, ...only }: Command<Declared, Output> & Settings,
) {
  const script = await defineVerbs(file, { description: only.description, token, checkout, commands: { "": only } });
  return { ...script, ...script.commands[""] };
}

/** The one place where errors are caught. */
export async function exitWith(main: () => Promise<number>): Promise<void> {
  try {
    process.exitCode = await main();
  } catch (error) {
    if (error instanceof Failure) log.error(error.message, error.location);
    else log.error(`${messageOf(error)} (SLIPWAY_DEBUG=1 shows where this happened.)`);
    if (isDebugging() && error instanceof Error) log.info(error.stack ?? "");
    process.exitCode = error instanceof Failure ? error.exitCode : 1;
  }
  await stopChildren();
  // Work that an error left running, or an idle connection, must not hold the step open.
  process.exit();
}

function splitVerb(script: Script, args: string[]): [verb: string, flags: string[]] {
  if ("" in script.commands) return ["", args];
  const [first, ...rest] = args;
  const variable = takeVariable("command")?.trim() ?? "";
  return first && !first.startsWith("-") ? [first, rest] : [variable, args];
}

export async function runScript(script: Script, args: string[]): Promise<number> {
  const [verb, flags] = splitVerb(script, args);
  const chosen = Object.hasOwn(script.commands, verb) ? script.commands[verb] : undefined;
  if (flags.includes("--help") || flags[0] === "-h") {
    const { helpFor } = await import("./help.ts");
    console.log(helpFor(script, verb));
    return 0;
  }
  if (!chosen) {
    const verbs = Object.keys(script.commands);
    const problem = verb ? `has no command ${JSON.stringify(verb)}.${didYouMean(verb, verbs)}` : "needs a command.";
    throw new UsageError(`${script.name} ${problem} The commands are ${verbs.join(", ")}.`);
  }

  const { json, ...values } = readInputs({ ...chosen.inputs, json: flag("") }, flags);
  const result = await chosen.run(values);
  writeOutputs(result.outputs);
  writeSummary(chosen.words, result);
  // Written as an escape, `##[` reads the same to a JSON parser and means nothing to the runner.
  if (json) print(JSON.stringify(result.outputs).replaceAll("##[", "##\\u005b"));
  else if (result.report) print(inert(result.report));
  return result.failed ? 1 : 0;
}
