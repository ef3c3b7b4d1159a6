// Changes one key of a job or a step. The rest of the file keeps its bytes.
import { Document, isMap, isNode, isScalar, type Node, Pair, parseDocument, Scalar, visit, YAMLMap } from "yaml";
import type { DataPath } from "../../core/files/data.ts";
import { withoutVersion } from "../pin.ts";
import type { Values } from "./mapping.ts";
import type { Block } from "./translate.ts";

const STYLE = { lineWidth: 0, verifyAliasOrder: false } as const;

const USUAL_ORDER = ["uses", "permissions", "with", "secrets"];

const nameOf = ({ key }: Pair) => `${isScalar(key) ? key.value : key}`;
const startOf = (node: unknown) => (node as Node).range?.[0] ?? 0;
const columnOf = (text: string, offset: number) => offset - text.lastIndexOf("\n", offset - 1) - 1;

function commentsIn(...nodes: unknown[]): string[] {
  const comments: string[] = [];
  for (const root of nodes.filter(isNode))
    visit(root, { Node: (_, node) => void comments.push(...[node.commentBefore ?? [], node.comment ?? []].flat()) });
  // The version of a pin that is gone says nothing.
  return comments.filter((comment) => withoutVersion(` #${comment}`));
}

/** The block as a node. A pair that stays keeps its comments and its value's spelling; the others' comments move to the end. */
function blockNode(document: Document, old: unknown, { values, formerly }: Block): YAMLMap {
  const map = isMap(old) ? old : new YAMLMap();
  const left = new Map(map.items.map((pair) => [nameOf(pair), pair]));
  map.items = Object.entries(values).map(([name, value]) => {
    const pair = left.get(formerly.get(name) ?? name);
    const fresh = document.createNode(value);
    if (!pair || !isScalar(pair.key)) return new Pair(new Scalar(name), fresh);
    left.delete(nameOf(pair));
    pair.key.value = name;
    if (!(isScalar(pair.value) && pair.value.value === value))
      pair.value = Object.assign(fresh, { comment: commentsIn(pair.value).join("\n") || undefined });
    return pair;
  });
  const orphans = [...left.values()].flatMap(({ key, value }) => commentsIn(key, value));
  map.comment = [...orphans, ...(map === old ? [map.comment ?? []].flat() : commentsIn(old))].join("\n") || undefined;
  return map;
}

/** Text for the pair, whose first line is indented already. */
function rendered(name: string, value: Node | undefined, comments: string[], column: number, indent: number): string {
  const map = new YAMLMap();
  map.items = [new Pair(new Scalar(name), value)];
  const text = value ? new Document(map).toString({ ...STYLE, indent }) : comments.join("\n").replace(/^(?=.)/gm, "#");
  return text.trimEnd().replace(/\n(?=.)/g, `\n${" ".repeat(column)}`);
}

function onOneLine(map: YAMLMap): string {
  visit(map, {
    Scalar(_, scalar) {
      if (`${scalar.value}`.includes("\n")) scalar.type = Scalar.QUOTE_DOUBLE;
    },
  });
  const text = new Document(map).toString({ ...STYLE, doubleQuotedAsJSON: true });
  return text.trim().replace(/\n\s*/g, " ");
}

/** Sets the key to a text or a block, or removes it if that is empty. */
export function setKey(text: string, at: DataPath, name: string, wanted: string | Block, comment?: string): string {
  const document = parseDocument(text);
  const holder = document.getIn(at, true);
  if (!isMap(holder)) return text;
  const pair = holder.items.find((each) => nameOf(each) === name);
  const node =
    typeof wanted === "string"
      ? Object.assign(new Scalar(wanted), { comment })
      : blockNode(document, pair?.value, wanted);
  const value = isMap(node) && !node.items.length ? undefined : node;
  if (!pair && !value) return text;

  if (holder.flow) {
    const [start = 0, end = 0] = holder.range ?? [];
    if (value) holder.set(name, Object.assign(value, { comment: undefined }));
    else holder.delete(name);
    const bare = Object.assign(holder, { comment: undefined, commentBefore: undefined });
    return text.slice(0, start) + onOneLine(bare) + text.slice(end);
  }

  const column = columnOf(text, startOf(holder.items[0]?.key));
  const jobs = document.get("jobs", true);
  const indent = (isMap(jobs) && columnOf(text, startOf(jobs.items[0]?.key))) || 2;
  const replacement = rendered(name, value, commentsIn(node), column, indent);
  const earlier = USUAL_ORDER.slice(0, USUAL_ORDER.indexOf(name));
  const last = (pair ?? holder.items.findLast((each) => earlier.includes(nameOf(each))) ?? holder.items.at(-1)) as Pair;
  const end = text.slice(0, ((last.value ?? last.key) as Node).range?.[2]).trimEnd().length;
  if (!pair) return `${text.slice(0, end)}\n${" ".repeat(column)}${replacement}${text.slice(end)}`;
  const start = startOf(pair.key);
  if (replacement) return text.slice(0, start) + replacement + text.slice(end);
  // The first key of a step shares its line with the dash.
  const isFirst = pair === holder.items[0];
  return isFirst
    ? text.slice(0, start) + text.slice(end).trimStart()
    : text.slice(0, text.lastIndexOf("\n", start)) + text.slice(end);
}

/** Puts a new job after another. `comment` follows its `uses`. */
export function addJob(text: string, after: string, id: string, job: Values, comment?: string): string {
  const document = parseDocument(text);
  const jobs = document.get("jobs", true);
  if (!isMap(jobs) || jobs.flow) return text;
  const node = document.createNode(job);
  Object.assign(node.get("uses", true) ?? {}, { comment });
  const column = columnOf(text, startOf(jobs.items[0]?.key));
  const end = text.slice(0, (jobs.get(after, true) as Node).range?.[2]).trimEnd().length;
  const added = rendered(id, node, [], column, column);
  return `${text.slice(0, end)}\n\n${" ".repeat(column)}${added}${text.slice(end)}`;
}

export const EMPTY: Block = { values: {}, formerly: new Map() };
