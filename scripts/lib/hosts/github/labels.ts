import { type GitHub, unlessMissing } from "./client.ts";

export async function changeLabels(
  { api, repo }: GitHub,
  number: number,
  add: string[],
  remove: string[],
): Promise<void> {
  if (add.length) await api.issues.addLabels({ ...repo, issue_number: number, labels: add });
  for (const name of remove) await unlessMissing(api.issues.removeLabel({ ...repo, issue_number: number, name }));
}
