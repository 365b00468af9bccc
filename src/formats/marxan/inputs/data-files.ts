import { basename } from 'node:path';
import { InputError } from '../../../base/input-error.js';
import type { InputFile, Scenario } from '../scenario.js';
import { DATA_FILES, dataFileName, writtenName } from '../input-dat/entries.js';
import { ZONE_FILE_KEYS } from '../input-dat/keys.js';
import { Faults, Remarks } from '../../tables/faults.js';
import { findDataFile, isFolder, shownPath } from '../../../base/paths.js';
import { MOST_LINES, openSource, type Source } from '../../text/source.js';
import type { Table } from '../../tables/table.js';
import { openTable, type Shape } from './columns.js';

type Role = InputFile['role'];

/** The column that a file must have, where its columns go by name. */
const KEY_COLUMNS: Partial<Record<Role, string>> = { units: 'id', features: 'id', blocks: 'type' };
const LINE_LIMITS: Partial<Record<Role, number>> = { units: 10_000_000, features: 1_000_000 };

/** What Marxan with Zones calls the amounts file by default. */
const ZONED_AMOUNTS = 'puvspr2.dat';

/** Opens the files of one project, and gathers what the reading of them finds. */
export class DataFiles {
  readonly notices: string[] = [];
  readonly faults = new Faults();
  readonly rowRemarks = new Remarks();
  readonly inputs: InputFile[];

  constructor(readonly scenario: Scenario) {
    const { path, sha256 } = scenario;
    this.inputs = [{ role: 'scenario', name: basename(path), path, sha256 }];
  }

  /** Undefined if the file does not exist. */
  openText(role: Role, name: string): Source | undefined {
    const path = findDataFile(this.scenario.inputDir, name);
    if (path === undefined) return undefined;
    const source = openSource(path, this.scenario.cwd, LINE_LIMITS[role] ?? MOST_LINES);
    const { sha256, encoding } = source;
    this.inputs.push({ role, name, path, sha256, ...(encoding !== 'utf8' && { encoding }) });
    return source;
  }

  openIfPresent(role: Role, name: string, shape: Shape = { key: KEY_COLUMNS[role] }): Table | undefined {
    const source = this.openText(role, name);
    if (!source) return undefined;
    const table = openTable(source, this.faults, this.rowRemarks, shape);
    if (role !== 'connection-list' && role !== 'locks')
      this.notices.push(...table.remarks.map((remark) => `${table.shown}: ${remark}`));
    return table;
  }

  /** `place` is where the file is named, and `key` is what to correct if it is missing. */
  open(role: Role, name: string, place: string, key: string, shape?: Shape): Table {
    return this.openIfPresent(role, name, shape) ?? this.refuseMissing(role, name, place, key);
  }

  refuseMissing(role: Role, name: string, place: string, key: string): never {
    const { entries, inputDir, cwd } = this.scenario;
    if (!isFolder(inputDir)) {
      const written = entries.get('INPUTDIR')?.value ?? 'input';
      throw new InputError(
        `${this.placeOf('INPUTDIR')}: the input folder "${written}" does not exist. Set INPUTDIR to the folder that holds ${dataFileName(entries, 'units')}.`,
      );
    }
    const isStray = ZONE_FILE_KEYS.includes(key) && !this.hasZoneFile();
    throw new InputError(
      `${place}: the ${role} file "${name}" is not in the folder "${shownPath(inputDir, cwd)}". Put it there, or correct ${writtenName(entries, key)} or INPUTDIR.${isStray ? ' If this project has no zones, remove the line.' : ''}`,
    );
  }

  openRequired(role: keyof typeof DATA_FILES): Table {
    const { key } = DATA_FILES[role];
    return this.open(role, this.nameOf(role), this.placeOf(key), key);
  }

  nameOf(role: keyof typeof DATA_FILES): string {
    const { dialect, entries, inputDir } = this.scenario;
    const mayDiffer = dialect === 'marzone' && role === 'amounts' && !entries.has(DATA_FILES.amounts.key);
    return mayDiffer && findDataFile(inputDir, ZONED_AMOUNTS) ? ZONED_AMOUNTS : dataFileName(entries, role);
  }

  /** The file that a key names; undefined without the key. */
  openNamedBy(role: Role, key: string, shape?: Shape): Table | undefined {
    const entry = this.scenario.entries.get(key);
    return entry && this.open(role, entry.value, entry.place, key, shape);
  }

  placeOf(key: string): string {
    return this.scenario.entries.get(key)?.place ?? shownPath(this.scenario.path, this.scenario.cwd);
  }

  private hasZoneFile(): boolean {
    const { entries, inputDir } = this.scenario;
    return [...entries].some(([key, { value }]) => ZONE_FILE_KEYS.includes(key) && findDataFile(inputDir, value));
  }
}
