// The command that gives what the page shows.
import { asPath, flagsOf, readingOf, wordsOf } from './command-line.js';
import { isFlat, type Entry, type Upload } from './entry.js';
import { isAssembly } from './plan.js';
import type { Session } from './session.js';
import { MADE_NAMES, stemsOf } from './summary.js';
import type { SpecimenPlan } from './tasks/assemble.js';

export interface Command {
  words: string[];
  /** The files that it reads. */
  uploads: Upload[];
  caveat?: string;
}

/** The flags for the particles of one file, once it has been read. */
function flagsFor(session: Session, upload: Upload): string[] | undefined {
  const entry = upload.entries.find(({ particle }) => particle);
  if (!entry) return undefined;
  const { split, segments: most } = session.settings;
  const { segments, ...options }: { segments?: number } & object = session.plans.of(entry).options;
  return flagsOf({ ...readingOf(upload, split), ...options, maxSegments: segments && most });
}

/** For the selected file, and for all others that take the same flags. Segments are shared out within one file. */
function particleCommand(session: Session, selected: Entry, format: string): Command | undefined {
  const flags = flagsFor(session, selected.upload);
  if (!flags) return undefined;
  const isAlike = (upload: Upload) =>
    upload === selected.upload || (!isFlat(selected) && flagsFor(session, upload)?.join() === flags.join());
  const uploads = session.uploads.filter(isAlike);
  const isAlone = uploads.length === 1 && selected.upload.entries.length === 1;
  const { command, suffix, folder } = MADE_NAMES[session.settings.product === 'clump' ? 'clump' : 'mesh'];
  const words = isAlone
    ? wordsOf(command, uploads, flags, `${stemsOf([selected]).get(selected)}-${suffix}.${format}`)
    : wordsOf(command, uploads, [...flags, '--format', format], `${folder}/`);
  return { words, uploads };
}

function packingOf({ container, grading, table, ...mix }: SpecimenPlan): object {
  const fuller = grading?.kind === 'fuller' ? `fuller:${grading.min}:${grading.max}` : undefined;
  return {
    ...(container.kind === 'box'
      ? { box: container.size, periodic: container.periodic || undefined }
      : { cylinder: [container.diameter, container.height] }),
    grading: table ? asPath(table.name) : fuller,
    ...mix,
  };
}

function assemblyCommand({ uploads, settings }: Session, format: string): Command | undefined {
  const { product, split, specimen, model } = settings;
  const own = product === 'model' ? model : packingOf(specimen);
  const lists = uploads.flatMap((upload) => (upload.kind ? [flagsOf({ ...readingOf(upload, split), ...own })] : []));
  if (lists.length === 0) return undefined;
  const words = wordsOf(product === 'model' ? 'microstructure' : 'pack', uploads, lists[0], `${product}.${format}`);
  const differ = lists.some((flags) => flags.join() !== lists[0].join());
  return {
    words,
    uploads,
    caveat: differ ? 'It reads all files with the flags of the first, which the page does not.' : undefined,
  };
}

/** Nothing until a file has been read. */
export function commandFor(session: Session, format: string): Command | undefined {
  const { selected, settings } = session;
  if (isAssembly(settings.product)) return assemblyCommand(session, format);
  return selected && particleCommand(session, selected, format);
}
