import { DICOM_START_BYTES, isDicom } from '../../formats/catalogue.js';
import {
  compareNames,
  hasInputExtension,
  isHousekeeping,
  mayBeDicom,
  volumeDataAmong,
} from '../../formats/file-names.js';
import { LEAST_SLICES, numberedImages } from '../../formats/slice-names.js';
import { byId, setText } from '../dom.js';
import type { Picked } from '../entry.js';
import type { Session } from '../session.js';
import { whole } from '../wording.js';

/** Deeper than any sample's folders, in case links make them circular. */
const MOST_DEPTH = 16;
/** Of the files that are passed over. */
const MOST_NAMED = 3;

async function childrenOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  const children: FileSystemEntry[] = [];
  // A folder comes in portions, and an empty one ends it.
  for (let portion = await next(); portion.length > 0; portion = await next()) children.push(...portion);
  return children.filter(({ name }) => !isHousekeeping(name)).sort((a, b) => compareNames(a.name, b.name));
}

async function filesIn(entry: FileSystemEntry, folders: string[] = []): Promise<Picked[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, folders }];
  }
  if (folders.length === MOST_DEPTH) throw new Error(`${entry.name} lies more than ${MOST_DEPTH} folders deep`);
  const children = await childrenOf(entry as FileSystemDirectoryEntry);
  return (await Promise.all(children.map((child) => filesIn(child, [...folders, entry.name])))).flat();
}

const alone = (file: File): Picked => ({ file, folders: [] });

async function droppedFiles({ items }: DataTransfer): Promise<Picked[]> {
  const lists = Array.from(items, async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : file ? [alone(file)] : [];
  });
  return (await Promise.all(lists)).flat();
}

function say(className: string, text: string): void {
  const note = byId('drop-note');
  note.className = `notice ${className}`;
  setText(note, text);
}

function passedOver(files: Picked[], spare: Picked[]): string {
  const isData = volumeDataAmong(files.map(({ file }) => file.name));
  const names = spare.map(({ file }) => file.name).filter((name) => !isData(name));
  if (names.length === 0) return '';
  const more = names.length > MOST_NAMED ? ` and ${whole(names.length - MOST_NAMED)} more` : '';
  return `Passed over, as of no known type: ${names.slice(0, MOST_NAMED).join(', ')}${more}.`;
}

async function sniffed(picked: Picked): Promise<Picked> {
  if (!mayBeDicom(picked.file.name)) return picked;
  // A file that cannot be read says so when it is opened.
  const start = await picked.file
    .slice(0, DICOM_START_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  return { ...picked, isDicom: isDicom(new Uint8Array(start)) };
}

function stackHint(files: Picked[]): string {
  const slices = numberedImages(files.flatMap(({ file, isDicom }) => (isDicom ? [] : file.name)));
  return slices.length < LEAST_SLICES
    ? ''
    : 'If the numbered images are the slices of a volume, set “Stack: on” under “Reading the input”.';
}

/** Gives the session the files that are chosen, or dropped anywhere on the page, alone or in folders. */
export function watchForFiles(session: Session): void {
  const open = async (chosen: Picked[]) => {
    const picked = await Promise.all(chosen.map(sniffed));
    const isInput = ({ file, folders, isDicom }: Picked) =>
      folders.length === 0 || isDicom || hasInputExtension(file.name);
    const [files, spare] = [picked.filter(isInput), picked.filter((one) => !isInput(one))];
    if (files.length === 0) say('failed', 'The folder holds no mesh, cloud, volume, image or shape file.');
    else say('quiet', `${passedOver(files, spare)} ${session.settings.stack ? '' : stackHint(files)}`.trim());
    session.add(files, spare);
  };
  byId('clear').addEventListener('click', () => say('quiet', ''));

  const input = byId<HTMLInputElement>('files');
  byId('open').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.length) void open(Array.from(input.files, alone));
    // Or choosing the same file again would be no change.
    input.value = '';
  });

  const highlight = (on: boolean) => document.body.classList.toggle('dragging', on);
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener('dragleave', () => highlight(false));
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    highlight(false);
    droppedFiles(event.dataTransfer).then(open, (error: Error) =>
      say('failed', `The folder cannot be read (${error.message}). Open its files instead.`),
    );
  });
}
