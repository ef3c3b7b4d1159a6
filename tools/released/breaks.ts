import type { Interface, Surface } from "./interface.ts";

const level = (access: string | undefined) => ["read", "write"].indexOf(access ?? "") + 1;

function breaksIn(before: Surface, after: Surface): string[] {
  const removed = Object.entries(before.names).flatMap(([kind, names]) =>
    names.filter((name) => !after.names[kind]?.includes(name)).map((name) => `${name} is gone from its ${kind}`),
  );
  const demanded = (after.required ?? []).filter((name) => !before.required?.includes(name));
  const raised = Object.entries(after.permissions ?? {}).filter(
    ([scope, access]) => level(access) > level(before.permissions?.[scope]),
  );
  return [
    ...removed,
    ...demanded.map((name) => `${name} is newly required`),
    ...raised.map(([scope, access]) => `it newly needs ${scope}: ${access}`),
  ];
}

/** Each way in which something written against the released interface would stop working. */
export function breaksBetween(released: Interface, current: Interface): string[] {
  return Object.entries(released).flatMap(([name, before]) => {
    const after = current[name];
    return (after ? breaksIn(before, after) : ["it is gone"]).map((problem) => `${name}: ${problem}`);
  });
}
