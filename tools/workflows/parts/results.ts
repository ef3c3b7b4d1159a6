import { expr } from "./expression.ts";
import { type Job, job } from "./job.ts";

type Settings<Output extends string> = Omit<Parameters<typeof job<string, Output>>[1], "timeout" | "permissions">;

/** The check to require. Its name never changes, and it runs whatever happened, since a skipped check counts as passed. */
export function aggregate<Id extends string, Output extends string = never>(id: Id, settings: Settings<Output>) {
  return job(id, { ...settings, if: settings.if ?? expr`always()`, timeout: 5 });
}

export const passedOrSkipped = ({ result }: Job) => expr`contains(fromJSON('["success", "skipped"]'), ${result})`;

/** A job that times out ends as cancelled while neither cancelled() nor failure() is true, so each result is asked for. */
export function after(passed: Job[], optional: Job[]) {
  const conditions = [...passed.map(({ result }) => expr`${result} == 'success'`), ...optional.map(passedOrSkipped)];
  return conditions.reduce((all, each) => expr`${all} && ${each}`, expr`!cancelled()`);
}
