// Nothing in a message shows where a path with spaces ends. So such names are noted here, for whoever wraps its lines.

/** A program that calls the library for ever must not fill its memory with them. */
const MOST_NAMES = 1000;

const names = new Set<string>();

/** The names of files and folders that hold a space, among the paths that were noted last. */
export const spacedNames: ReadonlySet<string> = names;

/** Gives the path back. */
export function notingSpaces(path: string): string {
  if (!path.includes(' ')) return path;
  for (const name of path.split(/[\\/]/)) if (name.trim().includes(' ')) names.add(name);
  for (const oldest of names) if (names.size <= MOST_NAMES || !names.delete(oldest)) break;
  return path;
}
