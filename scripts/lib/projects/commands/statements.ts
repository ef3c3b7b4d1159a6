// Cuts a step's script into the commands that can each stand alone.
import { posix } from "node:path";
import type * as Bash from "unbash";
import { parse } from "unbash";

export interface Statement {
  text: string;
  /** Absolute. */
  folder: string;
  /** It may change its shell, or end it, so it needs one of its own. */
  isWhole: boolean;
}

type Node = Bash.Statement["command"];

const CHANGES_SHELL = /^(cd|pushd|popd|export|source|\.|set|unset|eval|trap|shopt|alias|ulimit|exit|declare)$/;
/** Before `&&`, their failure is an answer. */
const ASKS = /^(\[|test|command|which|grep)\b|^\[/;
const PLAIN_CD = /^cd +["']?([\w./-]+)["']?$/;
const USUAL_SETTING = /^set( +(-[euxo]+|pipefail))+$/;

function standsAlone(node: Node, text: string): boolean {
  if (text.includes("<<")) return false;
  if (node.type === "Command") return node.name !== undefined && !CHANGES_SHELL.test(node.name.value);
  if (node.type === "Pipeline" || node.type === "Subshell") return true;
  return node.type !== "Function" && !/(^|[\s;])(cd |export |source |exit( 0|\s*$|;)|\w+=)/m.test(text);
}

function nodesIn(script: string): Node[] | undefined {
  try {
    const { commands, errors } = parse(script);
    if (errors?.length || commands.some(({ background }) => background)) return undefined;
    return commands.flatMap(({ command }): readonly Node[] => {
      const isChain = command.type === "AndOr" && command.operators.every((operator) => operator === "&&");
      return isChain ? command.commands : [command];
    });
  } catch {
    return undefined;
  }
}

export function statementsOf(typed: string, start: string): Statement[] {
  const script = typed.replaceAll("\r\n", "\n").trim();
  const whole = [{ text: script, folder: start, isWhole: true }];
  const nodes = nodesIn(script);
  if (!nodes) return whole;
  const statements: Statement[] = [];
  let folder = start;
  for (const node of nodes) {
    const text = script.slice(node.pos, node.end);
    const [, entered] = PLAIN_CD.exec(text) ?? [];
    const isCondition = ASKS.test(text) && /^\s*&&/.test(script.slice(node.end));
    if (entered) folder = posix.resolve(folder, entered);
    else if (USUAL_SETTING.test(text)) continue;
    else if (isCondition || !standsAlone(node, text)) return whole;
    else statements.push({ text, folder, isWhole: false });
  }
  return statements;
}
