import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';

/** How many faults of one kind are described. */
const DESCRIBED = 3;

interface Group {
  readonly messages: string[];
  count: number;
  lastLine: number;
}

/** Messages about the rows of a project's files, by file and kind. */
class RowMessages {
  protected readonly groups = new Map<string, Group>();

  /** A line counts once for each kind, however often the file is read. */
  add(file: string, line: number, kind: string, describe: () => string): void {
    const group = this.groups.get(`${file}\n${kind}`) ?? { messages: [], count: 0, lastLine: -1 };
    this.groups.set(`${file}\n${kind}`, group);
    if (line <= group.lastLine) return;
    group.lastLine = line;
    if (group.count++ < DESCRIBED) group.messages.push(`${file}:${line}: ${describe()}`);
  }
}

/** Gathers what was passed over or inferred, as one notice for each kind and file. */
export class Remarks extends RowMessages {
  notices(): string[] {
    return [...this.groups.values()].map(({ messages: [first], count }) =>
      count > 1 ? `${first} The same goes for ${count} rows in all.` : first,
    );
  }
}

/** Gathers the faults, so that one run tells of them all. */
export class Faults extends RowMessages {
  /** The files from which a row had to be left out. */
  readonly lostRows = new Set<string>();

  get count(): number {
    return [...this.groups.values()].reduce((sum, { count }) => sum + count, 0);
  }

  /** The step's result; undefined if it met a fault that it could not read past. */
  attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.groups.set(error.message, { messages: [error.message], count: 1, lastLine: 0 });
      return undefined;
    }
  }

  /** Without `withTotal`, the faults are not counted, as suits ones that are themselves lists. */
  toError(withTotal = true): InputError {
    const parts = [...this.groups.values()].map(({ messages, count }) =>
      [
        ...messages,
        ...(count > DESCRIBED ? [`  and ${count - DESCRIBED} more of this kind, ${count} in all.`] : []),
      ].join('\n'),
    );
    if (withTotal && this.count > 1) parts.unshift(`The inputs have ${counted(this.count, 'fault')}.`);
    return new InputError(parts.join('\n\n'));
  }
}
