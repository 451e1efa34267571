import { refuse } from '../../core/option-rules.js';
import { passing } from '../../core/terms.js';
import { withoutExtension } from '../../formats/file-names.js';

/**
 * For each material, its members: a label, a range of labels, or the name of a file, a folder, a particle or a specimen's shape, in which
 * `*` stands for any text.
 */
export type Phases = Record<string, (number | [from: number, to: number] | string)[]>;

type Member = Phases[string][number];

/** What a particle, or all of a label, is known by. */
export interface Identity {
  file: string;
  name?: string;
  label?: number;
  /** In a specimen, the name of its shape. */
  shape?: string;
}

export function arePhases(value: unknown): boolean {
  const isMember = (member: unknown) =>
    typeof member === 'string' ||
    Number.isFinite(member) ||
    (Array.isArray(member) && member.length === 2 && member.every(Number.isFinite));
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return (
    isObject &&
    Object.entries(value).every(([name, list]) => name !== '' && Array.isArray(list) && list.every(isMember))
  );
}

function fits(pattern: string, text: string): boolean {
  const [first, ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return text === first;
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of rest) at = text.includes(part, at) ? text.indexOf(part, at) + part.length : Infinity;
  return text.endsWith(last) && text.length - last.length >= at;
}

const partsOf = (path: string) => path.split(/[\\/]/).filter((part) => part !== '' && part !== '.');

function matches(member: Member, { file, name, label, shape }: Identity): boolean {
  if (Array.isArray(member)) return label !== undefined && label >= member[0] && label <= member[1];
  if (typeof member === 'number' && label !== undefined) return label === member;
  const [wanted, path] = [partsOf(String(member)), partsOf(file)];
  const isAt = (parts: string[], start: number) =>
    wanted.every((part, k) => fits(part, parts[start + k] ?? '') && start + k < parts.length);
  const stems = [...path.slice(0, -1), withoutExtension(path.at(-1) ?? '')];
  const isInPath = wanted.length > 0 && [path, stems].some((parts) => parts.some((_, start) => isAt(parts, start)));
  return isInPath || [name, shape].some((own) => own !== undefined && fits(String(member), own));
}

const shown = (member: Member) => (Array.isArray(member) ? member.join('-') : String(member));

/** Tells each particle's phase, and remembers which members were of use. */
export class PhaseFinder {
  private readonly members: { phase: string; member: Member; isUsed: boolean }[];

  constructor(phases: Phases = {}) {
    this.members = Object.entries(phases).flatMap(([phase, list]) =>
      list.map((member) => ({ phase, member, isUsed: false })),
    );
  }

  /** @throws RemeshError `invalid-option` if it is in two. */
  phaseOf(identity: Identity): string | undefined {
    const found = this.members.filter(({ member }) => matches(member, identity));
    for (const one of found) one.isUsed = true;
    const [phase, other] = new Set(found.map((one) => one.phase));
    const what = identity.name ?? `Label ${identity.label}`;
    return other === undefined ? phase : refuse(`${what} is in both ${phase} and ${other}.`, 'Put it in one phase.');
  }

  /** @throws RemeshError `invalid-option` for a member that stood for nothing. */
  checkAllUsed(): void {
    const idle = this.members.find(({ isUsed }) => !isUsed);
    if (!idle) return;
    refuse(
      `The input has no label, file or particle ${shown(idle.member)} for the phase ${idle.phase}.`,
      typeof idle.member === 'number'
        ? `If that was taken as the background, ${passing('background')} with another value.`
        : 'Correct it, or leave it out.',
    );
  }
}
