// Holds the local server, and the requests that reach it, to GitHub's own description of its REST API.
import Ajv from "ajv";

let description;
const ajv = new Ajv({ strict: false, validateFormats: false, code: { optimize: false } });
const resolved = new Map();

/** Follows references, and rewrites OpenAPI's `nullable` as plain JSON Schema. */
function resolve(node) {
  if (Array.isArray(node)) return node.map(resolve);
  if (typeof node !== "object" || node === null) return node;
  if (typeof node.$ref === "string") {
    const target = () =>
      node.$ref
        .split("/")
        .slice(1)
        .reduce((parent, key) => parent[key], description);
    return resolved.getOrInsertComputed(node.$ref, () => resolve(target()));
  }
  const { nullable, example, examples, discriminator, ...rest } = node;
  const schema = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, resolve(value)]));
  return nullable === true ? { anyOf: [{ type: "null" }, schema] } : schema;
}

/** The operations with these ids, literal paths before templated ones. */
export function operationsFor(ids) {
  description ??= require("@octokit/openapi/generated/api.github.com.json");
  return Object.entries(description.paths)
    .flatMap(([path, methods]) => Object.entries(methods).map(([method, operation]) => ({ path, method, operation })))
    .filter(({ operation }) => ids.includes(operation.operationId))
    .map(({ path, method, operation }) => ({
      id: operation.operationId,
      method: method.toUpperCase(),
      path,
      pattern: new RegExp(
        `^${path.replaceAll(".", "\\.").replace(/\{([\w-]+)\}/g, (_, name) => `(?<${name.replaceAll("-", "_")}>[^/]+)`)}$`,
      ),
      templated: path.split("{").length,
      spec: () => resolved.getOrInsertComputed(operation.operationId, () => resolve(operation)),
    }))
    .sort((a, b) => a.templated - b.templated);
}

const jsonSchema = (holder) => holder?.content?.["application/json"]?.schema;

function check(schema, value, what) {
  if (!ajv.validate(schema, value)) throw new Error(`${what} breaks GitHub's schema: ${ajv.errorsText()}`);
}

export function checkRequest({ id, spec }, query, body) {
  const { parameters = [], requestBody } = spec();
  for (const [name, value] of Object.entries(query)) {
    const parameter = parameters.find((known) => known.in === "query" && known.name === name);
    if (!parameter) throw new Error(`${id} has no parameter ${name}`);
    check(
      parameter.schema,
      ["integer", "boolean"].includes(parameter.schema.type) ? JSON.parse(value) : value,
      `${id}?${name}`,
    );
  }
  const schema = jsonSchema(requestBody);
  if (!body) return;
  const unknown = schema.properties && Object.keys(body).filter((key) => !(key in schema.properties));
  if (unknown?.length) throw new Error(`${id} has no field ${unknown}`);
  check(schema, body, `The request to ${id}`);
}

const BLANK = { string: "", integer: 0, number: 0, boolean: false, null: null };

/** Adds every required field that the server's state leaves out, and refuses fields that GitHub does not send. */
function complete(schema, value) {
  if (schema.allOf && !schema.properties) return complete(schema.allOf[0], value);
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices && !schema.properties) {
    const type = Array.isArray(value) ? "array" : typeof value;
    const fitting =
      value == null ? choices[0] : (choices.find((c) => c.type === type) ?? choices.find((c) => c.type !== "null"));
    return complete(fitting, value);
  }
  if (value === null) return null;
  if (schema.type === "array") return (value ?? []).map((item) => complete(schema.items, item));
  if (!schema.properties) return value ?? schema.enum?.[0] ?? (schema.type in BLANK ? BLANK[schema.type] : {});
  const given = Object.keys(value ?? {}).filter((key) => value[key] !== undefined);
  const unknown = given.filter((key) => !(key in schema.properties));
  if (unknown.length) throw new Error(`GitHub sends no field ${unknown}`);
  const keys = new Set([...(schema.required ?? []), ...given]);
  return Object.fromEntries([...keys].map((key) => [key, complete(schema.properties[key] ?? {}, value?.[key])]));
}

/** The status and the whole body of the operation's successful reply. */
export function replyFor({ id, spec }, data) {
  const successes = Object.entries(spec().responses).filter(([status]) => status.startsWith("2"));
  const [status, response] = successes.find(([, reply]) => !jsonSchema(reply) === (data === undefined)) ?? successes[0];
  const schema = jsonSchema(response);
  const body = schema && complete(schema, data);
  if (schema) check(schema, body, `The reply of ${id}`);
  return { status: Number(status), body };
}
