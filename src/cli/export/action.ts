import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { lpFile } from '../../formats/export/lp.js';
import { mpsFile } from '../../formats/export/mps.js';
import { namedModel } from '../../formats/export/named-model.js';
import { InputError } from '../../base/input-error.js';
import { isFile, shownPath } from '../../base/paths.js';
import { readData } from '../../formats/marxan/inputs/read-project.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import type { Scenario } from '../../formats/marxan/scenario.js';
import { prepareFolder, writeWhole, type Content } from '../../formats/writing/write-files.js';
import { protectInputs } from '../../formats/marxan/outputs/protect-inputs.js';
import { resolveSettings } from '../../formats/marxan/input-dat/settings.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { overridesOf, type ProjectFlags } from '../common/options.js';
import { warn } from '../common/print.js';
import { READER_GONE } from '../process/streams.js';
import { calledDialect } from '../process/called-as.js';

const WRITERS = { lp: lpFile, mps: mpsFile };

export interface ExportOptions extends ProjectFlags {
  readonly format?: keyof typeof WRITERS;
  readonly out?: string;
  readonly targets?: string;
}

/** Writes a project's model to a file or to stdout. Notices go to stderr. */
export async function exportModel(path: string | undefined, options: ExportOptions): Promise<void> {
  const scenario = readScenario(path, { set: overridesOf(options), dialect: calledDialect() });
  const { targets } = resolveSettings(scenario, { flags: { targets: options.targets }, environment: process.env });
  const out = options.out === undefined ? undefined : checkedFile(resolve(options.out), scenario);
  const project = readData(scenario);
  warn([...scenario.notices, ...project.notices]);

  const write = WRITERS[options.format ?? (/\.mps$/i.test(out ?? '') ? 'mps' : 'lp')];
  const model = namedModel(project, targets, `Written by ${PROGRAM} ${VERSION}.`);
  warn(model.warnings);
  if (out === undefined) return print(write(model));
  prepareFolder(dirname(out));
  writeWhole([{ path: out, content: () => write(model) }]);
}

function checkedFile(path: string, scenario: Scenario): string {
  if (existsSync(path) && !isFile(path)) {
    throw new InputError(
      `${shownPath(path, scenario.cwd)}: this is not a plain file. Give --out a file name, or leave it out to write to standard output.`,
    );
  }
  protectInputs({ scenario }, [path], 'Give --out another name.');
  return path;
}

/** Waits for each piece, so that a slow reader costs no memory. A reader such as `head` may stop early. */
async function print(content: Content): Promise<void> {
  for (const piece of content) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      process.stdout.write(piece, done),
    );
    if (READER_GONE.includes(error?.code ?? '')) return;
    if (error) throw new InputError(`The model could not be printed (${error.code}). Write it with --out FILE.`);
  }
}
