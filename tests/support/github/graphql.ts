// Runs each query against GitHub's own schema, so an unknown field or a wrong type fails the test.
import { readdirSync } from "node:fs";
import { buildClientSchema, graphql } from "graphql";
import { ROOT } from "../scratch.ts";
import { Refusal } from "./refusal.ts";

const schema = buildClientSchema(require(`${ROOT}/node_modules/@octokit/graphql-schema/schema.json`), {
  assumeValid: true,
});
const roots = readdirSync(`${import.meta.dir}/graphql`).map((file) => require(`./graphql/${file}`).default);

export async function serveGraphql(github, request, grant) {
  const { query, variables } = await request.json();
  const rootValue = Object.assign({}, ...roots.map((root) => root(github, grant)));
  const { data, errors } = await graphql({ schema, source: query, variableValues: variables, rootValue });
  const breach = errors?.find(({ originalError }) => !(originalError instanceof Refusal));
  if (breach) throw breach;
  return Response.json({ data, errors });
}
