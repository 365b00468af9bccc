import type { PlanningProject as Project } from '../../criteria/list.js';

/** One `KEY value` line of input.dat, or the override that replaces it. */
export interface Entry {
  /** The rest of the line, trimmed. Never empty in the file: a key without a value is left out. */
  readonly value: string;
  /** Counted from 1; 0 for an override. */
  readonly line: number;
  /** How an error about this entry starts: `input.dat:12`, or `--set BLM`. */
  readonly place: string;
  /** For a line that could also be a note: a sentence that names it, to add to any error that it causes. */
  readonly doubt?: string;
}

/** Whose folder it is: Marxan's, or that of Marxan with Zones. They differ in their files, defaults and outputs. */
export type Dialect = 'marxan' | 'marzone';

/** 0 off, 1 `.dat`, 2 `.txt`, 3 `.csv`. */
export type SaveCode = 0 | 1 | 2 | 3;

/** The key of input.dat that asks for each output. */
export const SAVE_KEYS = {
  run: 'SAVERUN',
  best: 'SAVEBEST',
  summary: 'SAVESUMMARY',
  scenario: 'SAVESCEN',
  targets: 'SAVETARGMET',
  frequency: 'SAVESUMSOLN',
  log: 'SAVELOG',
  matrix: 'SAVESOLUTIONSMATRIX',
  penalty: 'SAVEPENALTY',
  richness: 'SAVERICHNESS',
  totalAreas: 'SAVETOTALAREAS',
  features: 'SAVESPEC',
  units: 'SAVEPU',
  zoneConnectivity: 'SAVEZONECONNECTIVITYSUM',
  speciesData: 'SAVESPECIESDATA',
};

/** Which outputs are asked for, and in which format. Those that the dialect lacks are always off. */
export type SaveCodes = Readonly<Record<keyof typeof SAVE_KEYS, SaveCode>>;

/** A file that was read. */
export interface InputFile {
  readonly role:
    | 'scenario'
    | 'units'
    | 'features'
    | 'amounts'
    | 'boundary'
    | 'blocks'
    | 'penalties'
    | 'connection-list'
    | 'connections'
    | 'locks'
    | 'tree'
    | 'zones'
    | 'costs'
    | 'zone-costs'
    | 'zone-boundary-costs'
    | 'contributions'
    | 'zone-targets'
    | 'zone-locks'
    | 'permitted-zones';
  /** As input.dat gives it; for input.dat itself, its base name. */
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly sha256: string;
  /** Set for a data file that is not Unicode. Each of its bytes was read as one character of this code page. */
  readonly encoding?: 'windows-1252';
}

/** What input.dat says, apart from the model. */
export interface Scenario {
  readonly dialect: Dialect;
  /** The absolute path of input.dat. */
  readonly path: string;
  /** The SHA-256 of input.dat when it was read. Some pipelines rewrite it while a run is under way. */
  readonly sha256: string;
  /** Every key, in upper case, known to us or not. The last repeat wins, and an override wins over the file. */
  readonly entries: ReadonlyMap<string, Entry>;
  /** The overrides among them, and an empty value for each key that was removed. */
  readonly overrides: Readonly<Record<string, string>>;
  /** SCENNAME: the prefix of every output. */
  readonly name: string;
  /** The absolute folder that names of data files start from. */
  readonly inputDir: string;
  /** The absolute output folder. It may not exist yet. */
  readonly outputDir: string;
  /** The absolute folder for MarOptTotalAreas.csv: the project folder if one was named, else the working directory. */
  readonly totalAreasDir: string;
  /** The absolute working directory, which paths in messages are relative to. */
  readonly cwd: string;
  readonly save: SaveCodes;
  /** SOLUTIONSMATRIXHEADERS */
  readonly matrixHeaders: boolean;
  /** BESTFIELDNAME: the second header of a plan in save code 3. */
  readonly bestFieldName: string;
  /** 0 silent, 1 results, 2 and up progress. */
  readonly verbosity: number;
  /** Marxan's RUNMODE 7: write the base penalties and solve nothing. */
  readonly penaltiesOnly: boolean;
  /** What the user should know about how input.dat was read, in plain ASCII. */
  readonly notices: readonly string[];
}

/** A project together with the Marxan folder that it came from. */
export interface MarxanProject extends Project {
  readonly scenario: Scenario;
  /** What the user should know about how the data files were read, in plain ASCII. The scenario's are not repeated. */
  readonly notices: string[];
  /** Every file that was read, input.dat first. */
  readonly inputs: readonly InputFile[];
}
