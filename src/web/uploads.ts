// Which of the open files are one upload together: the slices of a volume.
import { slicesAmong } from '../formats/slice-names.js';
import type { Picked, Upload } from './entry.js';

export type Origin = Pick<Upload, 'name' | 'folders' | 'file' | 'slices' | 'isFolder'>;

/** For slices that were chosen without their folder. */
const STACK_NAME = 'stack';

/** An upload for each file, but one for a folder's DICOM files, and with `stack` for its images. */
export function originsOf(files: Picked[], stack = false): Origin[] {
  const byFolder = new Map<string, Picked[]>();
  for (const picked of files) {
    const folder = picked.folders.join('/');
    if (!byFolder.get(folder)?.push(picked)) byFolder.set(folder, [picked]);
  }
  const stackOf = new Map<Picked, Origin>();
  for (const members of byFolder.values()) {
    const images = new Set(stack ? slicesAmong(members.map(({ file }) => file.name)) : []);
    const dicom = members.filter(({ isDicom }) => isDicom);
    const slices = dicom.length > 0 ? dicom : members.filter(({ file }) => images.has(file.name));
    if (slices.length < 2) continue;
    const { folders } = slices[0];
    const origin = {
      name: folders.at(-1) ?? STACK_NAME,
      folders: folders.slice(0, -1),
      isFolder: folders.length > 0,
      slices: slices.map(({ file }) => file),
    };
    for (const slice of slices) stackOf.set(slice, origin);
  }
  return [
    ...new Set(
      files.map(
        (picked) => stackOf.get(picked) ?? { name: picked.file.name, file: picked.file, folders: picked.folders },
      ),
    ),
  ];
}

/** The files of an upload; none for the example. */
export const filesOf = ({ file, slices }: Origin): File[] => slices ?? (file ? [file] : []);
