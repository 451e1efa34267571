/** A URI's path as a name. Some writers leave a name's own percent signs as they are. */
export function withoutPercents(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
