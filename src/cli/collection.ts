// What is said about the results that go into one file.
import type { Repair } from '../core/report.js';
import type { Collection } from '../batch/task.js';
import { whole } from '../summary/text.js';

/** A terminal gets this many lines of one kind. */
const MOST_LINES = 10;
/** How many of those who share a message are named. */
const MOST_NAMES = 3;

/** "a, b, c and 36 more". */
export function someOf(names: string[]): string {
  const more = names.length - MOST_NAMES;
  return more <= 1 ? names.join(', ') : `${names.slice(0, MOST_NAMES).join(', ')} and ${whole(more)} more`;
}

/** A line for each different message, with whom it concerns. Past the first few, how many more are `elsewhere`. */
export function digest(messages: [who: string, message: string][], elsewhere: string): string[] {
  const concerned = new Map<string, string[]>();
  for (const [who, message] of messages) {
    if (!concerned.get(message)?.push(who)) concerned.set(message, [who]);
  }
  const lines = [...concerned].map(([message, names]) => `${someOf(names)}: ${message}`);
  const more = lines.length - MOST_LINES;
  return more <= 1 ? lines : [...lines.slice(0, MOST_LINES), `${whole(more)} more are ${elsewhere}.`];
}

/** What a user must hear of a collection: the particles' own warnings, and which are cut or skipped. */
export function warningsOf<Result>({ done, skipped }: Collection<Result>, own: (result: Result) => string[]): string[] {
  const about = (messages: [string, string][]) => digest(messages, 'listed by --json');
  return [
    done.length === 1
      ? own(done[0].result)
      : about(done.flatMap(({ name, result }) => own(result).map((text): [string, string] => [name, text]))),
    about(done.filter(({ cut }) => cut).map(({ name }) => [name, 'Cut by the border, and closed there.'])),
    about(skipped.map(({ name, skipped: reason }) => [name, `Skipped. ${reason}`])),
  ].flat();
}

/** The repairs of several particles, for people. */
export function repairsText<Result>({ done }: Collection<Result>, own: (result: Result) => Repair[]): string {
  const messages = done.flatMap(({ name, result }) =>
    own(result).map(({ message }): [string, string] => [name, message]),
  );
  if (messages.length === 0) return 'Repairs: none';
  return ['Repairs:', ...digest(messages, 'listed by --json').map((line) => `  - ${line}`)].join('\n');
}

/** A collection for `--json`. A lone particle's members stand at the top. */
export function collectionJson<Result>(
  { done, failed, skipped }: Collection<Result>,
  members: (result: Result) => object,
): object {
  const particles = done.map(({ name, source, cut, result }) => ({ name, source, cut, ...members(result) }));
  return {
    ...(done.length + failed.length === 1 ? particles[0] : { particles }),
    failed: failed.map(({ name, source, error: { code, message } }) => ({ name, source, code, message })),
    skipped: skipped.map(({ name, source, skipped: reason }) => ({ name, source, reason })),
  };
}
