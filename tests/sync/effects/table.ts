// The words of the tables beside this file. Each table lists what a system's workflows do, as read from their source.

/** On these triggers, a step of the migrated caller matches all the patterns. */
export const kept = (what, triggers, ...patterns) => ({ what, triggers: triggers.split(" "), patterns });

/** The report of the migration says this. */
export const named = (what, words) => ({ what, words });

/** On these triggers the old workflow did not do it, and no step may. */
export const never = (...row) => ({ ...kept(...row), isForbidden: true });

export const script = (words) => new RegExp(`run\\.sh" ${words}( |$)`, "m");

/** An action's input, or a script's by its variable. */
export function given(name, value) {
  const names = `${name}|SLIPWAY_${name.toUpperCase().replaceAll("-", "_")}`;
  return new RegExp(`^(${names})=${RegExp.escape(`${value}`)}`, "m");
}

export const CHECKOUT = /^actions\/checkout$/m;
export const TRIVY = /^aquasecurity\/trivy-action$/m;
export const HARDENING = named("audits the runner's traffic", "Harden-Runner");
