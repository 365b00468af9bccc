/** Gathers what was passed over or inferred in the rows of a project's files, as one notice for each kind and file. */
export class Remarks {
  private readonly groups = new Map<string, { first: string; count: number; lastLine: number }>();

  /** A line counts once for each kind, however often the file is read. */
  add(file: string, line: number, kind: string, describe: () => string): void {
    const key = `${file}\n${kind}`;
    const group = this.groups.get(key) ?? { first: `${file}:${line}: ${describe()}`, count: 0, lastLine: -1 };
    this.groups.set(key, group);
    if (line <= group.lastLine) return;
    group.lastLine = line;
    group.count++;
  }

  notices(): string[] {
    return [...this.groups.values()].map(({ first, count }) =>
      count > 1 ? `${first} The same goes for ${count} rows in all.` : first,
    );
  }
}
